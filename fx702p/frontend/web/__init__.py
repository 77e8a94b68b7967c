"""The calculator in a browser.

The modules here build the site, and serve or export it. `page/` is the Python that runs in the
browser. `static/` is the HTML, CSS and JavaScript, which only draw, store and forward.
"""
