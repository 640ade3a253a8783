tickwire: 1
doc: >
  An iCub on position servos copies a person's gestures, squats and steps. Try --set motion=FILE,
  with an MVNX, BVH or AMC file, and --set gait=dynamic. The target `live` follows the stream of an
  Xsens suit.
extends: icub_walk.yaml
duration: null

params:
  motion: tour
  skeleton: null
  up: null
  upright_at: null
  frame_rate: null
  start: 0
  end: null
  speed: 1
  mapping: mappings/icub.yaml

  gait: static
  forward: 0
  longest_step: 0.12
  highest_step: 0.025
  lead: 1.5
  match_start: true
  deepest_crouch: 0.1
  host: 127.0.0.1
  port: 9763
  timeout: 0.3

declare:
  upright_at: {least: 0, unit: s, doc: A time of the clip at which the person stands straight.}
  frame_rate: {above: 0, unit: Hz, doc: "The motion's frame rate, in place of its file's."}
  start: {least: 0, unit: s, doc: Where in the motion to begin.}
  end: {above: 0, unit: s, doc: Where in the motion to end.}
  speed: {above: 0, doc: "The playback speed, as a multiple of the motion's own."}
  forward: {doc: The speed to walk at while no one is followed.}
  lead: {above: 0, unit: s, doc: The time to take up the person's first pose.}
  match_start: {doc: "Whether the robot first takes the person's pose, or only follows changes."}
  deepest_crouch: {least: 0, unit: m, doc: The most that the waist is lowered.}
  port: {least: 1, most: 65535, doc: The UDP port where the suit's datagrams arrive.}
  timeout: {above: 0, unit: s, doc: "After this long with no sample, the robot stops following."}

blocks:
  clock: {type: ramp, start: $lead}
  suit:
    type: motion_playback
    motion: $motion
    skeleton: $skeleton
    up: $up
    upright_at: $upright_at
    frame_rate: $frame_rate
    start: $start
    end: $end
    speed: $speed
    mapping: $mapping
    in: {x: clock.y}
  link: {type: formula, in: {done: suit.done}, outputs: {is_lost: 0, is_over: done}}

  person:
    type: parts/person_goals.yaml
    mapping: $mapping
    feet: {left_foot: {frame: $left_sole}, right_foot: {frame: $right_sole}}
    lead: $lead
    match_start: $match_start
    deepest_crouch: $deepest_crouch
    in:
      person: suit.person
      is_followed: mode.is_following
      may_crouch: mode.may_crouch
      taken: mode.step_is_taken

  mode:
    type: state_machine
    in:
      {is_lost: link.is_lost, is_over: link.is_over, is_walking: gait.is_walking,
       taken: gait.taken, waiting: person.waiting, theirs: person.step, crouch: person.crouch,
       is_swinging: person.is_swinging, is_squatting: person.is_squatting, ours: steps.step,
       wants_to_walk: steps.available}
    outputs:
      is_following: active.teleoperation
      may_crouch: 0
      step: ours
      available: 0
      step_is_taken: taken and active.teleoperation
    initial: autonomous
    states:
      autonomous:
        initial: idle
        states:
          idle:
            transitions:
              - {to: teleoperation, when: not is_lost and not is_walking}
              - {to: autonomous_walking, when: wants_to_walk}
          autonomous_walking:
            outputs: {available: wants_to_walk and is_lost and crouch < 0.005}
            transitions:
              - {to: idle, when: not (wants_to_walk and is_lost) and not is_walking}
      teleoperation:
        initial: double_support
        transitions:
          - {to: autonomous, when: is_lost}
        states:
          double_support:
            outputs: {may_crouch: 1}
            transitions:
              - {to: walking, when: waiting > 0 and not is_squatting}
              - {to: clip_is_over, when: is_over and not is_swinging}
          walking:
            doc: Steps wait until the robot has risen from a squat. `gait` has the states of a step.
            outputs:
              step: theirs
              available: waiting > 0 and crouch < 0.005 and (is_over or not is_squatting)
            transitions:
              - to: double_support
                when: not is_walking and (waiting == 0 or is_squatting and not is_over)
          clip_is_over:
            outputs: {may_crouch: 1}
            transitions:
              - {to: walking, when: waiting > 0}
              - {to: finished, after: 0.5}
          finished: {outputs: {may_crouch: 1}}
  the_end: {type: finish, in: {x: mode.active.finished}}

  step: {in: {x: mode.step}}
  gait: {in: {available: mode.available}}
  posture: null
  body: {in: {posture: person.q, crouch: person.crouch, is_walking: gait.is_walking}}

  is_upper:
    type: constant
    robot: humanoid
    value: {"*": 1, "*_hip_*": 0, "*_knee": 0, "*_ankle_*": 0}
  goal: {type: formula, in: {q: body.q, theirs: person.q, a: is_upper.y}, y: "where(a, theirs, q)"}
  shortened:
    type: formula
    in: {asked: mode.step, given: step.y, available: mode.available}
    y: available and norm((asked - given)[1:4]) > 0.01
  short_step: {type: notice, text: a step was scaled down, in: {x: shortened.y}}
  no_one: {type: notice, text: the stream stopped, in: {x: link.is_lost}}

outputs: {q_ref: goal.y, person_steps: person.steps}

targets:
  live:
    suit:
      {type: xsens, host: $host, port: $port, timeout: $timeout, on_stale: hold,
       connect_timeout: 60}
    link: {type: formula, in: {stale: suit.stale}, outputs: {is_lost: stale, is_over: 0}}
