"""What runs a tool: in memory, or into a results folder. Nothing heavy is imported until a run starts."""
