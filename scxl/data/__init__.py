"""Plain data that every other package shares: the schema, the network, programs and plans."""
