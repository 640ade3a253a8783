"""Xsens MVN, live."""
