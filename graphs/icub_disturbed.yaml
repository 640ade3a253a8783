tickwire: 1
doc: >
  An iCub steps in place, in a world that a study can randomise. The controller is that of
  icub_step. Parameters add pushes on the chest, noise, delay and a slippery floor, and make the
  simulated robot differ from the controller's model.
extends: icub_step.yaml

params:
  model: iCubGazeboV2_5
  mass_scale: 1
  payload: 0
  ground_friction: 1
  delay: 0
  velocity_noise: 0
  force_noise: 0
  seed: 0
  timestep: 0.001

  left_first: 1
  lift_forward: -0.025
  com_shift: 0

  pushes: 0
  push_times: [1, 2, 3, 4, 5, 6, 7]
  push_durations: ones(7)
  push_forces: zeros(7)
  push_torques: zeros(7)
  push_directions: ones(7, 6)

declare:
  model: {doc: iCubGazeboV2_5 has its battery pack; iCubGenova01 is 2 kg lighter.}
  mass_scale: {above: 0, doc: "The simulated robot's mass, as a multiple of the model's."}
  payload: {least: 0, unit: kg, doc: "A mass on the simulated chest, which the model lacks."}
  ground_friction: {least: 0, doc: The floor's coefficient of friction.}
  delay: {least: 0, unit: s, doc: How late the joints' velocities and the feet's forces arrive.}
  velocity_noise: {least: 0, unit: rad/s, doc: The noise's deviation in each joint's velocity.}
  force_noise: {least: 0, unit: "N, N m", doc: The noise's deviation in the feet's wrenches.}
  seed: {least: 0, doc: The seed of the noise.}
  timestep: {above: 0, unit: s, doc: The simulator's step.}
  left_first: {doc: "1 lifts the left foot first, and 0 the right."}
  lift_forward: {unit: m, doc: How far forward a foot goes as it lifts.}
  com_shift: {unit: m, doc: How far forward the centre of mass moves as it shifts onto a foot.}
  pushes: {least: 0, doc: How many of the seven pushes act.}
  push_times: {unit: s, doc: When each push begins.}
  push_durations: {least: 0, unit: s, doc: How long each push lasts.}
  push_forces: {unit: N, doc: The force of each push.}
  push_torques: {unit: N m, doc: The torque of each push.}
  push_directions: {doc: "A row for each push: its force's direction, then its torque's."}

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
    doc: The middle of each sole, taken to be level, and the middle of the soles that bear a load.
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

targets: {noisy: null, external: null, shared_memory: null, udp: null, ros2: null}
