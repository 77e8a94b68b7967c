"""`fx702p web`, with a made-up runtime and an npm that hands it out."""

import hashlib
import http.client
import json
import os
import socket
import subprocess
import sys
import threading
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from fx702p import FileError
from fx702p.frontend.web import runtime, server
from fx702p.frontend.web.export import export
from tests.support import COMMAND, ROOT, cli, write


@pytest.fixture
def copy(monkeypatch, tmp_path):
    """A folder that passes for Pyodide, on a machine with neither npm nor Node.js."""
    Path("copy").mkdir()
    Path("bin").mkdir()
    for name in runtime.SHA256:
        write(f"copy/{name}", name)
        monkeypatch.setitem(runtime.SHA256, name, hashlib.sha256(name.encode()).hexdigest())
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return "copy"


def install_npm(body):
    Path(write("bin/npm", f"#!{sys.executable}\nimport sys\n{body}")).chmod(0o755)


def npm_packs(folders):
    """Install an npm that has these packages, each as a folder by its name, and no others."""
    paths = {name: os.path.abspath(folder) for name, folder in folders.items()}
    install_npm(f"""
import tarfile
for package in sys.argv[3:]:
    name, _, version = package.rpartition("@")
    with tarfile.open(f"{{name.lstrip('@').replace('/', '-')}}-{{version}}.tgz", "w:gz") as file:
        file.add({paths!r}[name], "package")
""")


@pytest.fixture
def editor(monkeypatch):
    """Folders that pass for CodeMirror's packages, by name."""
    content = b"import { x } from 'crelt';"
    for package in runtime.CODEMIRROR:
        for name in package.sha256:
            (path := Path("modules", package.name, name)).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
            monkeypatch.setitem(package.sha256, name, hashlib.sha256(content).hexdigest())
    return {package.name: f"modules/{package.name}" for package in runtime.CODEMIRROR}


@pytest.mark.slow
def test_npm_is_needed_once(copy, editor):
    npm_packs({"pyodide": copy, **editor})
    assert "with npm" in cli("web", "--export", "one").err
    Path("bin/npm").unlink()
    assert cli("web", "--export", "two").status == 0
    assert Path("two/pyodide/pyodide.asm.wasm").read_text() == "pyodide.asm.wasm"
    licences = {path.stem for path in Path("two/licences").iterdir()}
    assert licences == {"fx702p", "pyodide", "lark", "mpmath", "codemirror"}
    assert '"../codemirror/crelt.js"' in Path("two/codemirror/codemirror-view.js").read_text()


@pytest.mark.parametrize("cause", ["not installed", "npm failed", "its checksum"])
@pytest.mark.slow
def test_without_codemirror_the_listing_is_a_plain_field(copy, editor, cause):
    write("modules/crelt/index.js", "changed")
    if cause != "not installed":
        npm_packs(editor if cause == "its checksum" else {})
    status, _, err = cli("web", "--export", "site", "--pyodide", copy)
    assert status == 0 and "plain field" in err and cause in err
    assert not Path("site/codemirror").exists()
    assert "codemirror.txt" not in Path("site/index.html").read_text(encoding="utf-8")


def test_the_tests_have_the_versions_that_the_site_pins():
    wanted = json.loads((ROOT / ".ci/package.json").read_bytes())["devDependencies"]
    for package in (runtime.PYODIDE, *runtime.CODEMIRROR):
        assert wanted[package.name] == package.version


def test_without_npm_or_a_copy_the_message_says_what_to_do(copy):
    status, _, err = cli("web", "--export", "site")
    assert status == 2 and "npm is not installed" in err and "--pyodide DIR" in err


def test_npm_that_fails(copy):
    install_npm("sys.exit('ENOTFOUND')")
    status, _, err = cli("web", "--export", "site")
    assert status == 2 and "ENOTFOUND" in err and "--pyodide DIR" in err


@pytest.mark.parametrize("options", [[], ["--pyodide", "copy"]], ids=["from npm", "at hand"])
def test_a_runtime_with_another_checksum_is_refused(copy, options):
    write("copy/pyodide.asm.js", "changed")
    npm_packs({"pyodide": copy})
    status, _, err = cli("web", "--export", "site", *options)
    assert status == 2 and "pyodide.asm.js: its checksum" in err and not Path("site").exists()


@pytest.mark.parametrize(
    "page", ["index.html", "index.md", "README.MD", "_config.yml", "_posts/news.markdown"]
)
def test_a_folder_with_another_site_is_refused(page):
    Path("site", page).parent.mkdir(parents=True)
    write(f"site/{page}", "mine")
    with pytest.raises(FileError, match=f"another site, with {page}"):
        export({"index.html": b"ours"}, Path("site"))
    assert os.listdir("site") == [page.partition("/")[0]]


def test_an_export_may_share_its_folder_with_files_that_are_no_pages():
    Path("site/.github").mkdir(parents=True)
    write("site/CNAME", "mine")
    write("site/.github/notes.md", "mine")
    for folder in ("site/inner", "site", "site"):
        assert export({"index.html": b"ours"}, Path(folder)) == []
    write("site/about.md", "mine")
    with pytest.raises(FileError, match=r"about\.md"):
        export({"index.html": b"ours"}, Path("site"))


@pytest.mark.slow
def test_a_second_export_keeps_only_what_was_edited(copy):
    cli("web", "--export", "site", "--pyodide", copy)
    write("site/page.css", "mine")
    version = Path("site/version.json").read_text()
    assert cli("web", "factors", "--export", "site", "--pyodide", copy).status == 0
    assert Path("site/version.json").read_text() != version
    assert [path.read_text() for path in Path("site").rglob("*~")] == ["mine"]


@pytest.mark.slow
def test_a_listing_is_only_text_in_the_page(copy):
    listing = write("a.bas", '// mine\n10 PRT "><B>$LISTING"')
    cli("web", listing, "--export", "site", "--pyodide", copy)
    page = Path("site/index.html").read_text(encoding="utf-8")
    assert "// mine\n10 PRT &quot;&gt;&lt;B&gt;$LISTING" in page


@pytest.mark.slow
def test_what_a_killed_server_of_release_1_1_left_is_cleared(copy):
    (leftover := Path("cache/fx702p/site-abc123/pyodide")).mkdir(parents=True)
    cli("web", "--export", "site", "--pyodide", copy)
    assert not leftover.parent.exists()


@pytest.mark.parametrize(("platform", "is_reused"), [("win32", False), ("linux", True)])
def test_windows_may_not_bind_a_port_that_is_taken(monkeypatch, platform, is_reused):
    monkeypatch.setattr(sys, "platform", platform)
    with server.SiteServer({}, 0) as site:
        assert bool(site.socket.getsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR)) == is_reused


def test_files_that_do_not_fit_are_refused(copy):
    listing = "".join(f'{n} PRT "{"X" * 50}"\n' for n in range(1, 40))
    status, _, err = cli("web", write("a.bas", listing), "--export", "site", "--pyodide", copy)
    assert status == 2 and "a.bas" in err and not Path("site").exists()


def test_a_port_that_is_taken(copy):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, err = cli("web", "--port", taken.getsockname()[1], "--pyodide", copy)
    assert status == 2 and "--port chooses another" in err


def get(port, path, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port)
    connection.request("GET", path, headers=headers)
    return connection.getresponse()


def test_the_server_answers_this_machine_alone():
    write("secret", "not served")
    with server.SiteServer({"a.wasm": b"served"}, 0) as site:
        threading.Thread(target=site.serve_forever, args=[0.01], daemon=True).start()
        address, port = site.server_address
        assert address == "127.0.0.1"
        assert get(port, "/a.wasm").headers["Content-Type"] == "application/wasm"
        assert "default-src 'none'" in get(port, "/a.wasm").headers["Content-Security-Policy"]
        assert get(port, "/a.wasm", Host="elsewhere.example").status == 403
        assert get(port, "/../secret").status == 404
        site.shutdown()


@pytest.mark.slow
def test_serving_opens_a_browser_and_leaves_no_copy_of_the_site(pyodide):
    Path(write("browser", '#!/bin/sh\necho "opened $1"')).chmod(0o755)
    command = [*COMMAND, "web", "--port", "0", "--pyodide", pyodide]
    # Without Node.js on the path, no time is spent on compiling.
    environment = {**os.environ, "BROWSER": os.path.abspath("browser"), "PATH": ""}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as web:
        try:
            address = web.stdout.readline().strip()
            assert web.stdout.readline() == f"opened {address}\n"
            assert b"FX-702P" in get(urlsplit(address).port, "/").read()
        finally:
            web.kill()
    assert not list(Path(os.environ["XDG_CACHE_HOME"]).rglob("index.html"))
