tickwire: 1
doc: >
  The names that common skeletons give to the joints that retargeting needs. The first entry that
  matches in full is used. Case, separators, anything before a colon and a prefix that all joints
  share are ignored, and * stands for each of `sides`.
skeletons:
  mixamo:   # and CMU's BVH files, MotionBuilder and Perception Neuron
    {sides: [Left, Right], head: Head, shoulder: "*Arm", elbow: "*ForeArm", wrist: "*Hand",
     hip: "*UpLeg", knee: "*Leg", ankle: "*Foot"}
  cmu:
    {sides: [l, r], head: head, shoulder: "*humerus", elbow: "*radius", wrist: "*wrist",
     hip: "*femur", knee: "*tibia", ankle: "*foot"}
  xsens:
    {sides: [Left, Right], head: Head, shoulder: "*UpperArm", elbow: "*ForeArm", wrist: "*Hand",
     hip: "*UpperLeg", knee: "*LowerLeg", ankle: "*Foot"}
  xsens_bvh:
    {sides: [Left, Right], head: Head, shoulder: "*Shoulder", elbow: "*Elbow", wrist: "*Wrist",
     hip: "*Hip", knee: "*Knee", ankle: "*Ankle"}
  rokoko:
    {sides: [Left, Right], head: Head, shoulder: "*Arm", elbow: "*ForeArm", wrist: "*Hand",
     hip: "*Thigh", knee: "*Shin", ankle: "*Foot"}
  soma:
    {sides: [Left, Right], head: Head, shoulder: "*Arm", elbow: "*ForeArm", wrist: "*Hand",
     hip: "*Leg", knee: "*Shin", ankle: "*Foot"}
  daz:
    {sides: [l, r], head: head, shoulder: "*Shldr", elbow: "*ForeArm", wrist: "*Hand",
     hip: "*Thigh", knee: "*Shin", ankle: "*Foot"}
  daz_genesis:
    {sides: [l, r], head: head, shoulder: "*ShldrBend", elbow: "*ForearmBend", wrist: "*Hand",
     hip: "*ThighBend", knee: "*Shin", ankle: "*Foot"}
  kinect:
    {sides: [Left, Right], head: Head, shoulder: Shoulder*, elbow: Elbow*, wrist: Wrist*,
     hip: Hip*, knee: Knee*, ankle: Ankle*}
  biovision:
    {sides: [Left, Right], head: Head, shoulder: "*UpArm", elbow: "*LowArm", wrist: "*Hand",
     hip: "*UpLeg", knee: "*LowLeg", ankle: "*Foot"}
  unity:
    {sides: [Left, Right], head: Head, shoulder: "*UpperArm", elbow: "*LowerArm", wrist: "*Hand",
     hip: "*UpperLeg", knee: "*LowerLeg", ankle: "*Foot"}
  suffixed:
    {sides: [L, R], head: Head, shoulder: UpperArm*, elbow: LowerArm*, wrist: Hand*,
     hip: UpperLeg*, knee: LowerLeg*, ankle: Foot*}
  unreal:
    {sides: [l, r], head: head, shoulder: upperarm*, elbow: lowerarm*, wrist: hand*,
     hip: thigh*, knee: calf*, ankle: foot*}
  rigify:
    {sides: [L, R], head: head, shoulder: upper_arm*, elbow: forearm*, wrist: hand*,
     hip: thigh*, knee: shin*, ankle: foot*}
  smpl:
    {sides: [L, R], head: Head, shoulder: "*Shoulder", elbow: "*Elbow", wrist: "*Wrist",
     hip: "*Hip", knee: "*Knee", ankle: "*Ankle"}
