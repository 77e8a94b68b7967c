"""What the page does. This runs under Pyodide, in a worker."""
