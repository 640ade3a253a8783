tickwire: 1
doc: >
  The stepping controller, unchanged, in a world that studies can randomise: pushes on the chest,
  noise, delay, friction, and a robot that differs from its model.
extends: icub_step.yaml

params:
  model: iCubGazeboV2_5           # with its battery pack; iCubGenova01 is 2 kg lighter
  mass_scale: 1                   # of the simulated robot alone
  payload: 0                      # kg on its chest, likewise
  ground_friction: 1
  delay: 0                        # s, of the joints' velocities and the feet's forces
  velocity_noise: 0               # rad/s
  force_noise: 0                  # N and N m
  seed: 0
  timestep: 0.001

  left_first: 1
  lift_forward: -0.025            # m
  com_shift: 0                    # m

  pushes: 0                       # how many of these seven act
  push_times: [1, 2, 3, 4, 5, 6, 7]
  push_durations: ones(7)
  push_forces: zeros(7)           # N
  push_torques: zeros(7)          # N m
  push_directions: ones(7, 6)     # of any length, for the force and for the torque

robots:
  humanoid: &icub {extends: robots/icub.yaml, urdf: "package://iCub/robots/${model}/model.urdf"}
  plant:
    <<: *icub
    mass_scale: $mass_scale
    payloads: {extra: {link: chest, mass: $payload}}

blocks:
  sim:
    robot: plant
    ground_friction: $ground_friction
    timestep: $timestep
    seed: $seed
    noise: {qd: $velocity_noise, "*_wrench": $force_noise}
    delay: {qd: $delay, "*_wrench": $delay}
    push_frame: chest
    in: {push: shove.y}
  gait: {left_first: $left_first, com_shift: $com_shift, lift: [$lift_forward, 0, 0.025]}
  pushing:
    type: formula
    in: {start: $push_times, duration: $push_durations, count: $pushes}
    y: (start <= t < start + duration) * ([0, 1, 2, 3, 4, 5, 6] < count)
  shove:
    type: formula
    in: {acts: pushing.y, force: $push_forces, torque: $push_torques, way: $push_directions}
    y: >
      [(acts * force / sqrt(way[:, 0:3]**2 @ ones(3))) @ way[:, 0:3],
       (acts * torque / sqrt(way[:, 3:6]**2 @ ones(3))) @ way[:, 3:6]]

  support:
    doc: The middles of the soles, which stay level, and of those that bear a load.
    type: formula
    in:
      {left: sim.left_foot_position, right: sim.right_foot_position, l: gait.left_contact,
       r: gait.right_contact}
    outputs:
      left: left + $sole_center
      right: right + $sole_center
      middle: (l * left + r * right) / (l + r) + $sole_center
  pressure:
    type: zmp
    contacts: [left, right]
    in:
      {left_wrench: sim.left_foot_wrench, left_position: support.left, left_rotation: eye(3),
       right_wrench: sim.right_foot_wrench, right_position: support.right, right_rotation: eye(3)}
  limits: {type: joint_limits, robot: humanoid}

targets: {noisy: null, shared_memory: null, udp: null, ros2: null}
