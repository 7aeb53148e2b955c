"""What a tool computes, held in memory: maps, layers, tables and plots. Each names the file that it would become."""
