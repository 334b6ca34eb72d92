"""Wake fraction and thrust deduction, and their scale effect."""
