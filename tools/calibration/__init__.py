"""Kinematic calibration from poses that a camera measured."""
