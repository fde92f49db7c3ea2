"""What is known about a plan: its audit, why there is none, and how it fares."""
