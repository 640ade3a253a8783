tickwire: 1
doc: The Unitree G1 of the package example-robot-data, with its wrists locked.
urdf: package://example-robot-data/robots/g1_description/urdf/g1_29dof_rev_1_0.urdf
floating: true
locked: ["*_wrist_*"]
armature: 0.01
home:
  "*": 0
  "*_hip_pitch_*": -20 deg
  "*_knee_*": 40 deg
  "*_ankle_pitch_*": -20 deg
  left_hip_roll_joint: -3 deg
  left_ankle_roll_joint: 3 deg
  right_hip_roll_joint: 3 deg
  right_ankle_roll_joint: -3 deg
