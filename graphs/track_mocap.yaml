tickwire: 1
doc: >
  An iCub performs a person's recorded motion under torque control. The robot stands free, and the
  run ends when the motion does. Try --set motion=FILE, with a BVH, AMC or MVNX file.
rate: 500

params:
  motion: tour
  skeleton: null
  up: null
  upright_at: null
  frame_rate: null
  start: 0
  end: null
  speed: 1
  balance: true
  blend: false
  top_speed: 0.3
  kp: 100
  foot_kp: 300
  base_weight: 1
  torque_weight: 1e-3

  mapping: mappings/icub.yaml
  left_sole: l_sole
  right_sole: r_sole
  sole_size: [0.16, 0.072]
  sole_center: [0.03, 0, 0]
  sole_share: 0.85
  support:
    left_foot: {frame: $left_sole, size: $sole_share * $sole_size, center: $sole_center}
    right_foot: {frame: $right_sole, size: $sole_share * $sole_size, center: $sole_center}

declare:
  upright_at: {least: 0, unit: s, doc: A time of the clip at which the person stands straight.}
  frame_rate: {above: 0, unit: Hz, doc: "The motion's frame rate, in place of its file's."}
  start: {least: 0, unit: s, doc: Where in the motion to begin.}
  end: {above: 0, unit: s, doc: Where in the motion to end.}
  speed: {above: 0, doc: "The playback speed, as a multiple of the motion's own."}
  balance: {doc: Whether retargeting keeps the reference over the feet.}
  blend: {doc: Whether the reference gives way to the first pose when a fall is near.}
  top_speed:
    {above: 0, unit: m/s, doc: The fastest travel. Strides are shortened to keep within it.}
  kp: {least: 0, unit: 1/s^2, doc: The stiffness of the joints and the base.}
  foot_kp: {least: 0, unit: 1/s^2, doc: The stiffness of a foot's position and orientation.}
  base_weight: {least: 0, doc: The weight of the base's acceleration. Each joint has 1.}
  torque_weight: {least: 0, doc: The weight of the cost of torque.}
  sole_size: {least: 0, unit: m, doc: A sole's length and width.}
  sole_center: {unit: m, doc: "The middle of a sole, in its frame."}
  sole_share: {least: 0, doc: The share of a sole's size at whose corners the forces act.}
  support: {unit: m, doc: The rectangle of each foot that bears its load.}

robots:
  humanoid: robots/icub.yaml

blocks:
  motion:
    type: retarget
    robot: humanoid
    mapping: $mapping
    feet:
      left_foot: {frame: $left_sole, center: $sole_center}
      right_foot: {frame: $right_sole, center: $sole_center}
    motion: $motion
    skeleton: $skeleton
    up: $up
    upright_at: $upright_at
    frame_rate: $frame_rate
    start: $start
    end: $end
    speed: $speed
    balance: $balance
    top_speed: $top_speed
  the_end: {type: finish, in: {x: motion.done}}

  sim:
    type: simulator
    robot: humanoid
    feet:
      left_foot: {frame: $left_sole, size: $sole_size, center: $sole_center}
      right_foot: {frame: $right_sole, size: $sole_size, center: $sole_center}
    in: {tau: tracker.tau, start: [motion.base_position, motion.base_quaternion_wxyz, motion.q]}

  state:
    type: robot_state
    robot: humanoid
    in: &measured
      q: sim.q
      qd: sim.qd
      base_position: sim.base_position
      base_quaternion_wxyz: sim.base_quaternion_wxyz
      base_twist: sim.base_twist

  reference:
    type: parts/safe_blend.yaml
    feet: $support
    enabled: $blend
    in:
      state: state.y
      q: motion.q
      qd: motion.qd
      qdd: motion.qdd
      position: motion.base_position
      rotation: motion.base_rotation
      twist: motion.base_twist
      acceleration: motion.base_acceleration

  left_task:
    type: parts/sole_tracking.yaml
    frame: $left_sole
    center: $sole_center
    kp: $foot_kp
    in:
      state: state.y
      position: motion.left_foot_position
      rotation: motion.left_foot_rotation
      twist: motion.left_foot_twist
      acceleration: motion.left_foot_acceleration

  right_task:
    type: parts/sole_tracking.yaml
    frame: $right_sole
    center: $sole_center
    kp: $foot_kp
    in:
      state: state.y
      position: motion.right_foot_position
      rotation: motion.right_foot_rotation
      twist: motion.right_foot_twist
      acceleration: motion.right_foot_acceleration

  tracker:
    type: parts/force_tracker.yaml
    feet: $support
    kp: $kp
    base_weight: $base_weight
    torque_weight: $torque_weight
    in:
      <<: *measured
      state: state.y
      q_ref: reference.q
      qd_ref: reference.qd
      qdd_ref: reference.qdd
      base_position_ref: reference.position
      base_rotation_ref: reference.rotation
      base_twist_ref: reference.twist
      base_acceleration_ref: reference.acceleration
      left_foot: left_task.acceleration
      right_foot: right_task.acceleration
      left_contact: motion.left_foot_contact
      right_contact: motion.right_foot_contact
      left_load: motion.left_foot_load
      right_load: motion.right_foot_load

  error: {type: formula, in: {q: sim.q, goal: reference.q}, y: mean((q - goal)**2)}
  error_sum: {type: integrator, in: {x: error.y}}

outputs:
  com: sim.com
  left_foot: sim.left_foot_position
  right_foot: sim.right_foot_position
  q: sim.q
  q_ref: motion.q
  tau: tracker.tau
  left_wrench: sim.left_foot_wrench
  left_wrench_ref: tracker.left_wrench
  right_wrench: sim.right_foot_wrench
  right_wrench_ref: tracker.right_wrench

checks:
  upright: {always: sim.base_position.z > 0.6 * motion.base_position.z, stop: true}
  tracks: {at_end: sqrt(error_sum.y / (t + dt)) < 5 deg}
