tickwire: 1
doc: >
  Two Panda arms hand a box over, in one simulated world. Only friction holds the box. The robots'
  model comes from the package example-robot-data.
rate: 100
duration: 15

params:
  meeting: [0.55, 0, 0.25]
  destination: [0.6, 0.25, 0.017]
  grip: 0.08

declare:
  meeting: {unit: m, doc: Where the middle of the box is when it changes hands.}
  destination: {unit: m, doc: Where the middle of the box is put down.}
  grip: {above: 0, unit: m, doc: How far from the middle of the box each arm holds it.}

robots:
  panda: robots/panda.yaml

blocks:
  giver:
    <<: &panda
      type: simulator
      robot: panda
      world: cell
      mode: {"*": position, panda_finger_joint1: velocity}
      # A finger that the box stops presses with this damping times its commanded speed.
      kd: {panda_finger_joint1: 600}
      interpolate: true
      frames: {hand: panda_hand_tcp}
      force_sensors: {wrist: panda_hand}
    scene: scenes/box_on_a_table.xml
    in: {q_ref: "giving.q[panda_joint*]", qd_ref: task.giver_fingers}
  taker:
    <<: *panda
    base_position: &far [1.1, 0, 0]
    base_quaternion_wxyz: [0, 0, 0, 1]
    in: {q_ref: "taking.q[panda_joint*]", qd_ref: task.taker_fingers}

  task:
    type: state_machine
    in:
      box: giver.box_position
      giver: giver.hand_position
      taker: taker.hand_position
      meeting: $meeting
      destination: $destination
      end: [$grip, 0, 0]
      up: [0, 0, 0.12]
    variables: {giver_goal: giver, taker_goal: taker, giver_fingers: 0, taker_fingers: 0}
    initial: reach
    states:
      reach:
        set: {giver_goal: box - end + up}
        transitions: [{to: descend, when: &giver_is_there norm(giver - giver_goal) < 0.003}]
      descend:
        set: {giver_goal: box - end}
        transitions: [{to: grasp, when: *giver_is_there}]
      grasp:
        set: {giver_fingers: -0.05}
        transitions: [{to: bring, after: 1}]
      bring:
        set: {giver_goal: meeting - end, taker_goal: meeting + end + up}
        transitions: [{to: meet, when: *giver_is_there, after: 2}]
      meet:
        set: {taker_goal: box + end}
        transitions: [{to: take, when: &taker_is_there norm(taker - taker_goal) < 0.003}]
      take:
        set: {taker_fingers: -0.05}
        transitions: [{to: give, after: 1}]
      give:
        set: {giver_fingers: 0.05}
        transitions: [{to: withdraw, after: 0.6}]
      withdraw:
        set: {giver_goal: giver + up - end}
        transitions: [{to: carry, when: *giver_is_there}]
      carry:
        set: {taker_goal: destination + end + up}
        transitions: [{to: lower, when: *taker_is_there}]
      lower:
        doc: The box has slipped a little in the fingers, so aim by where it is.
        set: {taker_goal: taker + destination - box}
        transitions: [{to: release, when: *taker_is_there}]
      release:
        set: {taker_fingers: 0.05}
        transitions: [{to: done, after: 0.6}]
      done:
        set: {taker_goal: taker + up}

  giving:
    type: parts/gripping_arm.yaml
    robot: panda
    tool: panda_hand_tcp
    in: {goal: task.giver_goal, position: giver.hand_position}
  taking:
    type: parts/gripping_arm.yaml
    robot: panda
    tool: panda_hand_tcp
    base: *far
    heading: 180 deg
    in: {goal: task.taker_goal, position: taker.hand_position}

outputs:
  box: giver.box_position
  loads: {giver: giver.wrist_wrench.fz, taker: taker.wrist_wrench.fz}
  openings: {giver: giver.q.panda_finger_joint1, taker: taker.q.panda_finger_joint1}
  active: task.active

checks:
  held_in_the_air: {always: box.z > 0.2 or not (active.take or active.give or active.withdraw)}
  arrives: {at_end: active.done and norm(box - $destination) < 0.01}
