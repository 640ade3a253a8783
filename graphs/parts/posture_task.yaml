tickwire: 1
doc: The joint accelerations that keep the first posture.
params: {kp: 10}
declare:
  kp: {least: 0, unit: 1/s^2, doc: The stiffness of each joint.}
inputs: {q: joints, qd: joints}
blocks:
  first: {type: hold, in: {x: q}}
  feedback: {type: pd_joint, kp: $kp, in: {q: q, qd: qd, q_ref: first.y}}
outputs: {acceleration: feedback.y, reference: first.y}
