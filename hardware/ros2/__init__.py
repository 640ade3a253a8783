"""ROS 2 topics over Cyclone DDS, with no ROS installed."""
