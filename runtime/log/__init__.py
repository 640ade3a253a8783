"""What a run leaves behind: the MCAP log and tables of outputs."""
