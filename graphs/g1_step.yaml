tickwire: 1
doc: >
  A Unitree G1 steps in place, under the controller of icub_step. The robot's model comes from the
  package example-robot-data.
extends: icub_step.yaml

params:
  left_sole: left_ankle_roll_link
  right_sole: right_ankle_roll_link
  neck: torso_link
  sole_size: [0.17, 0.06]
  sole_center: [0.035, 0, -0.035]
  posture_kp: {"*": 10, waist_*: 20, "*_hip_*": 30, "*_knee_*": 60}
  torque_weight: 2e-5
  imu: imu_in_pelvis

robots:
  humanoid: robots/g1.yaml

targets:
  unitree:
    robot:
      type: unitree_g1
      domain: $domain
      interface: $interface
      robot: humanoid
      ramp: 0.2
      safe: hold
      kp: &holding {"*": 40, waist_*: 300, "*_hip_*": 300, "*_knee_*": 300, "*_ankle_*": 300}
      kd: 5
      max_jump: {q: 0.3}
      timeout: $timeout
      watchdog: $timeout
      in: {tau: qp.tau}
    ground: &ground
      doc: A G1 has no force sensors in its feet.
      type: contact_wrenches
      robot: humanoid
      imu: $imu
      feet:
        left_foot: {frame: $left_sole, center: $sole_center}
        right_foot: {frame: $right_sole, center: $sole_center}
      in: {q: robot.q, qd: robot.qd, tau: robot.tau, imu_quaternion_wxyz: robot.imu_quaternion_wxyz}
    sim: &estimate
      type: parts/estimated_humanoid.yaml
      imu: $imu
      left_sole: $left_sole
      right_sole: $right_sole
      sole_center: $sole_center
      in:
        q: robot.q
        qd: robot.qd
        imu_quaternion_wxyz: robot.imu_quaternion_wxyz
        imu_gyroscope: robot.imu_gyroscope
        imu_accelerometer: robot.imu_accelerometer
        left_foot_wrench: ground.left_foot_wrench
        right_foot_wrench: ground.right_foot_wrench
  external:
    robot:
      type: external
      robot: humanoid
      imu: true
      safe: hold
      kp: *holding
      kd: 5
      in: {tau: qp.tau}
    ground: *ground
    sim: *estimate
