tickwire: 1
doc: The tracker is given a pose that leans past the toes. With --set blend=false, it falls.
extends: track_mocap.yaml
params: {motion: lean, balance: false, blend: true}
outputs: {safe_share: reference.share}
