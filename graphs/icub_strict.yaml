tickwire: 1
doc: The scheduled stepping, with every Cartesian task an equality and the posture below them.
extends: icub_scheduled.yaml

params: {hard: true, posture_weight: 1}

blocks:
  gait: {standing_kp: [20, 20, 20, 5, 5, 5]}

checks:
  tasks_are_met: >
    abs([qp.com_residual, qp.left_residual, qp.right_residual, qp.root_residual]) < 1e-6
