"""The work behind every command. The command line, the ribbon and Python all come through here."""
