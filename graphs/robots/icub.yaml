tickwire: 1
doc: The iCub 2.5 of the icub-models package, with its wrists and neck locked.
urdf: package://iCub/robots/iCubGazeboV2_5/model.urdf
floating: true
joints:
  [torso_pitch, torso_roll, torso_yaw,
   l_shoulder_pitch, l_shoulder_roll, l_shoulder_yaw, l_elbow,
   r_shoulder_pitch, r_shoulder_roll, r_shoulder_yaw, r_elbow,
   l_hip_pitch, l_hip_roll, l_hip_yaw, l_knee, l_ankle_pitch, l_ankle_roll,
   r_hip_pitch, r_hip_roll, r_hip_yaw, r_knee, r_ankle_pitch, r_ankle_roll]
armature: 0.01
# The file's upper-body limits are placeholders of 50,000.
effort: {torso_*: 40, "*_shoulder_*": 20, "*_elbow": 20}
home:
  "*": 0
  "*_shoulder_pitch": -30 deg
  "*_shoulder_roll": 30 deg
  "*_elbow": 45 deg
  "*_hip_pitch": 16 deg
  "*_hip_roll": -1 deg
  "*_knee": -32 deg
  "*_ankle_pitch": -16 deg
  "*_ankle_roll": 1 deg
