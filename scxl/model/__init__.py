"""The network's variables, constraints and objectives, as sparse arrays."""
