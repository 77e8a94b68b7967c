"""The calculator in a browser.

These modules build and serve the site. `page/` is the Python that runs in it, and `static/` the
HTML, CSS and JavaScript, which only draw and forward keys.
"""
