"""A real ROS 2 node for the drivers to meet. It runs in the peer's own environment.

It takes orders as lines of JSON, each a method's name and its arguments, and answers each.
"""

import json
import math
import os
import sys
import threading
import time
from pathlib import Path

for variable in [name for name in os.environ if name.startswith(("ROS_", "FAST", "RMW_"))]:
    del os.environ[variable]
PROFILE = str(Path(__file__).with_name("loopback.xml"))
os.environ |= {
    "RMW_IMPLEMENTATION": "rmw_fastrtps_cpp",
    "ROS_AUTOMATIC_DISCOVERY_RANGE": "SYSTEM_DEFAULT",  # which leaves it to the profile
    "FASTDDS_DEFAULT_PROFILES_FILE": PROFILE,
    "FASTRTPS_DEFAULT_PROFILES_FILE": PROFILE,  # as Fast DDS 2 calls it
}


def as_plain(message):
    if hasattr(message, "get_fields_and_field_types"):
        return {
            key: as_plain(getattr(message, key)) for key in message.get_fields_and_field_types()
        }
    if isinstance(message, str | int | float):
        return message
    return [as_plain(item) for item in message]


def fill(message, fields):
    for key, value in fields.items():
        if isinstance(value, dict):
            fill(getattr(message, key), value)
        else:
            setattr(message, key, value)
    return message


class Peer:
    def __init__(self, domain):
        import rclpy
        from geometry_msgs.msg import PoseStamped, Twist, TwistStamped, WrenchStamped
        from rclpy.qos import QoSPresetProfiles
        from sensor_msgs.msg import Imu, JointState
        from std_msgs.msg import Float64MultiArray

        rclpy.init(args=["--ros-args", "--disable-external-lib-logs"], domain_id=domain)
        kinds = JointState, Imu, Float64MultiArray, WrenchStamped, PoseStamped, Twist, TwistStamped
        self.types = {kind.__name__: kind for kind in kinds}
        self.qos = {
            name: QoSPresetProfiles.get_from_short_key(name)
            for name in QoSPresetProfiles.short_keys()
        }
        self.node = rclpy.create_node("peer")
        self.spin = lambda: rclpy.spin_once(self.node, timeout_sec=0.005)
        self.middleware = rclpy.get_rmw_implementation_identifier
        self.streams, self.heard, self.positions = {}, {}, {}

    def publish(self, name, topic, kind, fields, clock_step=0, qos="system_default"):
        """Sends `fields` again and again. With `clock_step`, stamps change only that often."""
        publisher = self.node.create_publisher(self.types[kind], topic, self.qos[qos])
        self.streams[name] = publisher, fill(self.types[kind](), fields), clock_step

    def silence(self, name):
        self.node.destroy_publisher(self.streams.pop(name)[0])

    def subscribe(self, topic, kind, qos="system_default"):
        def hear(message):
            self.heard[topic] = as_plain(message)
            if (topic, kind) == ("/joint_commands", "JointState") and message.position:
                # As ideal servos would.
                self.positions |= zip(message.name, message.position, strict=True)

        self.node.create_subscription(self.types[kind], topic, hear, self.qos[qos])

    def last(self, topic):
        return self.heard.get(topic)

    def positions_told(self):
        return self.positions

    def clear(self):
        for name in list(self.streams):
            self.silence(name)
        for subscription in list(self.node.subscriptions):
            self.node.destroy_subscription(subscription)
        self.heard, self.positions = {}, {}

    def send_all(self):
        for publisher, message, clock_step in self.streams.values():
            if hasattr(message, "header"):
                now = time.time()
                now = math.floor(now / clock_step) * clock_step if clock_step else now
                message.header.stamp.sec, message.header.stamp.nanosec = divmod(
                    int(now * 1e9), 10**9
                )
            for place, joint in enumerate(getattr(message, "name", ())):
                message.position[place] = self.positions.get(joint, message.position[place])
            publisher.publish(message)


def main():
    peer, orders, due = Peer(int(sys.argv[1])), [], 0

    def read_orders():
        orders.extend(json.loads(line) for line in sys.stdin)
        os._exit(0)

    threading.Thread(target=read_orders, daemon=True).start()
    while True:
        peer.spin()
        while orders:
            method, *arguments = orders.pop(0)
            print(json.dumps(getattr(peer, method)(*arguments)), flush=True)
        if time.monotonic() >= due:
            due = time.monotonic() + 0.008
            peer.send_all()


if __name__ == "__main__":
    main()
