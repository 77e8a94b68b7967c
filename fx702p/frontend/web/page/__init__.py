"""The Python that runs in the page, under Pyodide in a worker. Start reading at `bridge.py`."""
