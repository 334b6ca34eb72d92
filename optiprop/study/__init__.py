"""What a study means: its schema, its checks, and the case that it makes."""
