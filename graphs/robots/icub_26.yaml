tickwire: 1
doc: The iCub 2.5 of the icub-models package, with its wrists locked and its knees bent to walk.
urdf: package://iCub/robots/iCubGazeboV2_5/model.urdf
floating: true
locked: ["*_wrist_*"]
armature: 0.01
effort: {torso_*: 40, neck_*: 20, "*_shoulder_*": 20, "*_elbow": 20}
velocity: {torso_*: 2, neck_*: 4, "*_shoulder_*": 6, "*_elbow": 6}
home:
  "*": 0
  "*_shoulder_pitch": -10 deg
  "*_shoulder_roll": 20 deg
  "*_elbow": 30 deg
  "*_hip_pitch": 17 deg
  "*_knee": -39 deg
  "*_ankle_pitch": -22 deg
