# A real ROS 2 node's environment. Without it, the tests that need it skip and say so.
ROS2_PEER := build/peers-ros2

.PHONY: ros2-peer
ros2-peer: $(ROS2_PEER)/installed

$(ROS2_PEER)/installed: tests/peers/ros2/requirements.txt
	@echo "Setting up a ROS 2 node in $(ROS2_PEER), for the tests to talk to."
	@$(PYTHON) -m venv --clear $(ROS2_PEER) \
		&& $(ROS2_PEER)/bin/python -m pip install --quiet --requirement $< \
		&& $(ROS2_PEER)/bin/python -I -c 'import rclpy.node, sensor_msgs.msg' \
		&& touch $@ \
		|| echo "ROS 2 could not be installed for $(PYTHON), so the tests against it will skip." >&2
