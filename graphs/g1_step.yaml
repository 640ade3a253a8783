tickwire: 1
doc: The stepping controller on a Unitree G1, from the package example-robot-data.
extends: icub_step.yaml

params:
  left_sole: left_ankle_roll_link
  right_sole: right_ankle_roll_link
  neck: torso_link
  sole_size: [0.17, 0.06]
  sole_center: [0.035, 0, -0.035]
  posture_kp: {"*": 10, waist_*: 20, "*_hip_*": 30, "*_knee_*": 60}
  torque_weight: 2e-5

robots:
  humanoid:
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
