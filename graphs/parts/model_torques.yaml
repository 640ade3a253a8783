tickwire: 1
doc: >
  M acceleration + C(q, qd) velocity + G: the model's part of a passivity-based law. Bias forces
  are quadratic in the velocity, so two of them give the Coriolis matrix's product exactly.
params: {robot: null}
inputs: {q: joints, qd: joints, velocity: joints, acceleration: joints}
blocks:
  both: {type: formula, in: {a: qd, b: velocity}, outputs: {sum: a + b, difference: a - b}}
  of_sum: {type: bias_forces, robot: $robot, in: {q: q, qd: both.sum}}
  of_difference: {type: bias_forces, robot: $robot, in: {q: q, qd: both.difference}}
  at_rest: {type: inverse_dynamics, robot: $robot, in: {q: q, qd: 0, acceleration: acceleration}}
  total:
    type: formula
    in: {rest: at_rest.y, a: of_sum.y, b: of_difference.y}
    y: rest + (a - b) / 4
outputs: {tau: total.y}
