tickwire: 1
doc: >
  A free-standing iCub steps in place under whole-body torque control. A state machine sets goals.
  Each task smooths its goal and turns it into an acceleration by PD feedback, and one QP finds the
  torques that best give all those accelerations. The gains need a near-exact model.
rate: 100
duration: 60

params:
  com_weight: 1
  stance_weight: 1
  swing_weight: 1
  neck_weight: 1
  posture_weight: 1e-3
  torque_weight: 1e-4

  com_kp: 5
  foot_kp: [10, 10, 10, 6, 6, 6]
  neck_kp: 1.5
  posture_kp:
    {torso_*: 20, "*_shoulder_*": 10, "*_elbow": 8, "*_hip_*": 30, "*_knee": 60, "*_ankle_*": 10}

  smoothing: 2
  lift: [-0.025, 0, 0.025]
  landing_depth: 0.004
  solver: daqp
  push: [0, 0, 0, 0, 0, 0]
  simulated_robot: humanoid

  left_sole: l_sole
  right_sole: r_sole
  neck: chest
  sole_size: [0.16, 0.072]
  sole_center: [0.03, 0, 0]
  sole_share: 0.8

  imu: root_link
  noise:
    {q: 2e-4, qd: 0.01, tau: 0.1, "*_wrench": 0.5,
     imu_quaternion_wxyz: 1e-3, imu_gyroscope: 0.005, imu_accelerometer: 0.05}
  name: tickwire_humanoid
  port: 9870
  domain: null
  interface: null
  timeout: 0.1

declare:
  com_weight: {least: 0, doc: The weight of the centre of mass's task.}
  stance_weight: {least: 0, doc: The weight of the stance foot's task.}
  swing_weight: {least: 0, doc: The weight of the swing foot's task.}
  neck_weight: {least: 0, doc: The weight of the task that keeps the neck's orientation.}
  posture_weight: {least: 0, doc: The weight of the posture task.}
  torque_weight: {least: 0, doc: The weight of the cost of torque.}
  com_kp: {least: 0, unit: 1/s^2, doc: The stiffness of the centre of mass.}
  foot_kp: {least: 0, unit: 1/s^2, doc: The stiffness of a foot's position and orientation.}
  neck_kp: {least: 0, unit: 1/s^2, doc: The stiffness of the neck's orientation.}
  posture_kp: {least: 0, unit: 1/s^2, doc: The stiffness of each joint.}
  smoothing: {above: 0, unit: s, doc: The time to cover 90% of the way to a new goal.}
  lift: {unit: m, doc: "The swing foot's goal, as an offset from where it stood."}
  landing_depth: {unit: m, doc: How far below the floor a foot aims to land.}
  push: {unit: "N, N m", doc: A force and a torque on the root link.}
  simulated_robot: {doc: The entry of `robots` to simulate. The controller's model is humanoid.}
  sole_size: {least: 0, unit: m, doc: A sole's length and width.}
  sole_center: {unit: m, doc: "The middle of a sole, in its frame."}
  sole_share: {least: 0, doc: The share of a sole's size that the centre of pressure may use.}
  imu: {doc: The link that has the inertial sensor. Only the targets use it.}
  noise: {least: 0, doc: "The sensors' standard deviations in the target noisy, in SI units."}
  port: {least: 1, most: 65535, doc: The port that the target udp uses.}
  domain: {least: 0, most: 232, doc: "The DDS domain. Null means 0, or ROS_DOMAIN_ID for ROS 2."}
  interface: {doc: "DDS's network interface. Null means loopback, or CYCLONEDDS_URI for ROS 2."}
  timeout: {above: 0, unit: s, doc: The longest wait for fresh sensors or a fresh command.}

robots:
  humanoid: robots/icub.yaml

blocks:
  sim:
    type: simulator
    robot: $simulated_robot
    feet: &feet
      left_foot: {frame: $left_sole, size: $sole_size, center: $sole_center}
      right_foot: {frame: $right_sole, size: $sole_size, center: $sole_center}
    in: {tau: qp.tau, push: $push}

  state:
    type: robot_state
    robot: humanoid
    in:
      q: sim.q
      qd: sim.qd
      base_position: sim.base_position
      base_quaternion_wxyz: sim.base_quaternion_wxyz
      base_twist: sim.base_twist

  gait:
    type: parts/stepping_gait.yaml
    left_sole: $left_sole
    right_sole: $right_sole
    lift: $lift
    landing_depth: $landing_depth
    stance_weight: $stance_weight
    swing_weight: $swing_weight
    in: {state: state.y, left_force: sim.left_foot_wrench.fz, right_force: sim.right_foot_wrench.fz}

  com_task:
    type: parts/com_task.yaml
    kp: $com_kp
    smoothing: $smoothing
    in: {state: state.y, goal: gait.com_goal}

  left_task:
    type: parts/foot_task.yaml
    frame: $left_sole
    kp: $foot_kp
    smoothing: $smoothing
    in: {state: state.y, goal: gait.left_goal}

  right_task:
    type: parts/foot_task.yaml
    frame: $right_sole
    kp: $foot_kp
    smoothing: $smoothing
    in: {state: state.y, goal: gait.right_goal}

  neck_task:
    type: parts/orientation_task.yaml
    frame: $neck
    kp: $neck_kp
    in: {state: state.y}

  posture_task:
    type: parts/posture_task.yaml
    kp: $posture_kp
    in: {q: sim.q, qd: sim.qd}

  qp:
    type: whole_body_qp
    robot: humanoid
    solver: $solver
    tasks:
      com: {kind: com, weight: $com_weight}
      left: {kind: pose, frame: $left_sole}
      right: {kind: pose, frame: $right_sole}
      neck: {kind: orientation, frame: $neck, weight: $neck_weight}
      posture: {kind: joints, weight: $posture_weight}
      effort: {kind: torque, weight: $torque_weight}
    contacts:
      left_foot:
        frame: $left_sole
        size: $sole_share * $sole_size
        center: $sole_center
        torsion: 1/75
        min_force: 10
      right_foot:
        frame: $right_sole
        size: $sole_share * $sole_size
        center: $sole_center
        torsion: 1/75
        min_force: 10
    in:
      state: state.y
      com: com_task.acceleration
      left: left_task.acceleration
      right: right_task.acceleration
      neck: neck_task.acceleration
      posture: posture_task.acceleration
      left_weight: gait.left_weight
      right_weight: gait.right_weight
      left_foot_active: gait.left_contact
      right_foot_active: gait.right_contact

outputs:
  com: sim.com
  com_ref: com_task.reference
  left_foot: sim.left_foot_position
  left_foot_ref: left_task.reference
  right_foot: sim.right_foot_position
  right_foot_ref: right_task.reference
  q: sim.q
  q_ref: posture_task.reference
  tau: qp.tau
  phase: gait.phase
  steps: gait.steps

checks:
  upright: {always: com.z > 0.6 * com_ref.z, stop: true}

# In each target, `robot` is the device, and `sim` estimates what the simulator would have reported.
targets:
  noisy:
    robot:
      type: simulator
      robot: $simulated_robot
      feet: *feet
      imu: $imu
      noise: $noise
      # In serve-sim, servos with these gains hold the robot's pose until the first command.
      kp: 1000
      kd: 20
      in: {tau: qp.tau, push: $push}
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
        left_foot_wrench: robot.left_foot_wrench
        right_foot_wrench: robot.right_foot_wrench
  external:
    robot:
      type: external
      robot: humanoid
      imu: true
      feet: [left_foot, right_foot]
      safe: hold
      kp: 1000
      kd: 20
      in: {tau: qp.tau}
    sim: *estimate
  shared_memory:
    robot:
      type: shared_memory
      name: $name
      <<: &lab
        robot: humanoid
        imu: true
        feet: [left_foot, right_foot]
        ramp: 0.2
        safe: hold
        max_jump: {q: 0.3}
        timeout: $timeout
        watchdog: $timeout
        in: {tau: qp.tau}
    sim: *estimate
  udp:
    robot: {type: udp, port: $port, <<: *lab}
    sim: *estimate
  ros2:
    robot:
      type: ros2_robot
      domain: $domain
      interface: $interface
      robot: humanoid
      imu: /imu
      feet: {left_foot: /left_foot/wrench, right_foot: /right_foot/wrench}
      ramp: 0.2
      max_jump: {q: 0.3}
      timeout: $timeout
      watchdog: $timeout
      in: {tau: qp.tau}
    sim: *estimate
