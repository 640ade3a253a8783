"""A small study whose best values are known: a lag under proportional control and feed-forward."""

GRAPH = """
    tickwire: 1
    rate: 100
    duration: 2
    params: {kp: 1, ahead: 0, load: 1, seed: 0, lag: 1}
    blocks:
      jitter: {type: noise, scale: 0.01, seed: $seed}
      push: {type: formula, in: {x: state.y, kp: $kp, ahead: $ahead}, y: ahead - kp * x}
      late: {type: delay, ticks: $lag, initial: 0, in: {x: push.y}}
      rate: {type: formula, in: {u: late.y, load: $load, n: jitter.y}, y: u - load + n}
      state: {type: integrator, initial: 1, in: {x: rate.y}}
    outputs: {x: state.y, u: push.y}
"""
STUDY = """
    tickwire: 1
    graph: plant.yaml
    params: {method: cma, evaluations: 60, most: 8}
    search:
      kp: {lower: 0.1, upper: 300, scale: log}
      ahead: {lower: -3, upper: 3}
    measures:
      error: {mean: x**2, after: 1}
      effort: {max: abs(u)}
    fail_when: abs(x) > 20
    objective: error + 100 * failed
    constraints:
      gentle: effort <= $most
    success: error < 0.001 and not failed
    optimizer: {method: $method, evaluations: $evaluations, sigma: 0.2}
    train:
      episodes: 2
      conditions:
        load: {uniform: [0.95, 1.05]}
        lag: {choice: [1, 2]}
    test:
      episodes: 10
      params: {lag: 3}
      conditions:
        load: {normal: [1, 0.02]}
        seed: {integer: [0, 5]}
"""


def write_study(shop, *changes):
    """`changes` are pairs of old and new text."""
    text = STUDY
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    shop.write("plant.yaml", GRAPH)
    return shop.write("study.yaml", text)
