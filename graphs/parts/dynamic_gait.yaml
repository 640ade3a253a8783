tickwire: 1
doc: Walking that never stops falling from one foot to the next.

params:
  step_time: 0.6
  transfer_time: 0.3 * $step_time
  swing_time: $step_time - $transfer_time
  stretch: 1.2

declare:
  step_time: {above: 0, unit: s, doc: Of one step.}
  transfer_time: {above: 0, unit: s, doc: Of a step's part on both feet.}
  swing_time: {above: 0, unit: s, doc: Of a step's part on one foot.}
  stretch: {above: 0, doc: "Of the pendulum: a body that sways on its legs acts taller."}

inputs:
  step: vector[5]
  available: scalar
  left: vector[4]                 # as measured
  right: vector[4]
  com: position
  com_in_plan: position
  left_force: scalar
  right_force: scalar

blocks:
  plan:
    type: footstep_planner
    transfer_time: $transfer_time
    swing_time: $swing_time
    in: {left: left, right: right, step: step, available: available}
  left_swing:
    type: swing_trajectory
    duration: $swing_time
    in: {start: plan.left_start, goal: plan.left_goal, lift: plan.left_lift, phase: plan.phase}
  right_swing:
    type: swing_trajectory
    duration: $swing_time
    in: {start: plan.right_start, goal: plan.right_goal, lift: plan.right_lift, phase: plan.phase}
  first: {type: hold, in: {x: com}}
  pendulum: {type: formula, in: {c: first.y}, y: "sqrt(9.81 / ($stretch * c[2]))"}
  path:
    type: dcm_planner
    transfer_time: $transfer_time
    in: {supports: plan.supports, times: plan.times, initial: "first.y[0:2]", omega: pendulum.y}

outputs:
  left: left_swing.y
  left_velocity: left_swing.velocity
  right: right_swing.y
  right_velocity: right_swing.velocity
  com: path.com
  com_velocity: path.velocity
  zmp: path.zmp
  taken: plan.taken
  steps: plan.steps
  is_walking: plan.is_walking
