"""What the page keeps in the browser. docs/web.md describes the format."""
