"""Forces, torques and balance for robots that stand on flat soles."""
