tickwire: 1
doc: The joint accelerations that keep the first posture.
params: {kp: 10}
inputs: {q: joints, qd: joints}
blocks:
  first: {type: hold, in: {x: q}}
  feedback: {type: pd_joint, kp: $kp, in: {q: q, qd: qd, q_ref: first.y}}
outputs: {acceleration: feedback.y, reference: first.y}
