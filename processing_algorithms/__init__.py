"""The Processing provider: one algorithm for each declared tool, and the setup."""
