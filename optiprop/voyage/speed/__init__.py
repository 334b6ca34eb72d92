"""The speed on each leg where it is not simply as stated, and the setting of a controllable pitch."""
