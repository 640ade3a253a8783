tickwire: 1
doc: >
  Take a gripper, which points down, to a goal in the world. The arm's base stands at `base`, and
  is turned by `heading` about the vertical.

params: {robot: arm, tool: tool0, base: [0, 0, 0], heading: 0, time: 0.8}

declare:
  base: {unit: m, doc: The position of the arm's base in the world.}
  heading: {unit: rad, doc: The angle from the world's x axis to the base's.}
  time: {above: 0, unit: s, doc: The time to cover 90% of the way to a new goal.}

inputs:
  goal: {size: 3}
  position: {size: 3}

blocks:
  path: {type: min_jerk, time: $time, in: {x: goal, initial: position}}
  seen_from_base:
    type: formula
    in: {p: path.y, base: $base, c: cos($heading), s: sin($heading)}
    y: "[[c, s, 0], [-s, c, 0], [0, 0, 1]] @ (p - base)"
  solver:
    type: inverse_kinematics
    robot: $robot
    effectors: {hand: {frame: $tool}}
    rest_weight: 0.01
    in:
      hand_position: seen_from_base.y
      hand_rotation: [[1, 0, 0], [0, -1, 0], [0, 0, -1]]

outputs: {q: solver.q}
