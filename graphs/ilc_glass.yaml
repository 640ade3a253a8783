tickwire: 1
doc: The humanoid serves a glass, level and in a straight line. Try `tickwire learn`.
extends: ilc_writing.yaml
blocks:
  path: {y: "[0.25 * sin(pi * u)**2, 0, 0]"}
