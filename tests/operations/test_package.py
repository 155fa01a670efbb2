"""The package as people install it: in a new environment, away from the checkout."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.installation import ROOT, Installation, pdf_text
from tests.operations.visitor import Visitor

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
DECLARED = [Requirement(line) for line in PROJECT["project"]["dependencies"]]
APPS = {marker.parent.name for marker in ROOT.glob("*/__init__.py")} - {"tests", "benchmarks"}


def pins(name):
    found = re.findall(r"^([\w.-]+)==(\S+)", (ROOT / name).read_text(), re.M)
    return {canonicalize_name(package): version for package, version in found}


def test_every_library_that_the_source_imports_is_declared():
    imported = set()
    for source in (path for app in APPS for path in (ROOT / app).rglob("*.py")):
        for node in ast.walk(ast.parse(source.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    declared, providers = {canonicalize_name(each.name) for each in DECLARED}, metadata.packages_distributions()
    libraries = imported - APPS - sys.stdlib_module_names
    assert "django" in libraries
    assert {name for name in libraries if declared.isdisjoint(map(canonicalize_name, providers[name]))} == set()


def test_the_pins_hold_everything_that_is_needed_within_its_range():
    pinned, wanted, seen = pins("requirements.txt"), list(DECLARED), set()
    for requirement in wanted:
        assert pinned.get(canonicalize_name(requirement.name), "0") in requirement.specifier, requirement
        assert canonicalize_name(requirement.name) in pinned, requirement
        for each in map(Requirement, metadata.requires(requirement.name) or ()):
            applies = not each.marker or any(each.marker.evaluate({"extra": x}) for x in ("", *requirement.extras))
            if applies and str(each) not in seen:
                seen.add(str(each))
                wanted.append(each)


def run(*command, **options):
    ran = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert ran.returncode == 0, ran.stdout[-3000:] + ran.stderr[-3000:]
    return ran.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The checkout as it is now, committed or not, and without what git ignores."""
    copy = tmp_path_factory.mktemp("repository")
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    git = ("git", "-C", copy, "-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false")
    for arguments in (["init"], ["add", "--all"], ["commit", "--message=Test"]):
        run(*git, *arguments)
    return copy


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    """Built from the source archive, so that one is tried too."""
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", folder, repository)
    return next(folder.glob("*.whl"))


@pytest.mark.package
def test_the_wheel_adds_one_name_to_python(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    assert {name.partition("/")[0] for name in names if ".dist-info/" not in name} == {"tarifario"}
    assert not [name for name in names if "/tests/" in name or name.endswith((".pyc", ".po", ".sqlite3"))]


def stamps(folder):
    return {path: path.lstat().st_mtime_ns for path in folder.rglob("*")}


@pytest.mark.package
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_command_does_the_main_job_and_writes_only_to_its_home(source, request, repository, tmp_path):
    environment, work = tmp_path / "environment", tmp_path / "work"
    run(sys.executable, "-m", "venv", environment)
    package = request.getfixturevalue("wheel") if source == "wheel" else f"git+{repository.as_uri()}"
    run(environment / "bin/pip", "install", "--constraint", ROOT / "requirements.txt", package)
    # Someone else's modules by our names, in the environment and in the working directory.
    for folder in (next(environment.glob("lib/*/site-packages")), work):
        (folder / "config").mkdir(parents=True)
        (folder / "config/__init__.py").write_text("raise SystemExit('This is not Tarifario.')")
    installed = stamps(environment)

    site = Installation(work / "var")
    site.program = (environment / "bin/tarifario",)
    site.environment = {k: v for k, v in site.environment.items() if k not in ("TARIFARIO_HOME", "PYTHONPATH")}
    assert site.manage("setup", cwd=work).stdout.count("Installed the tariff") == 5
    with site.started("--policies=5", cwd=work):
        clerk = Visitor(site.url).sign_in("demo-clerk", site.password("clerk"))
        certificate = clerk.get(clerk.insure_a_van("PACKAGE-1")).content
        assert "Prima 125.580 XAF" in pdf_text(certificate) and b"/ByteRange" in certificate
        for language, word in {"es": "Contraseña", "pt": "Palavra-passe"}.items():
            page = Visitor(site.url).get("/sign-in/", headers={"Accept-Language": language}).text
            assert word in page and "Sign in" not in page
        for path in filter(os.path.isfile, (repository / "static").rglob("*")):
            assert clerk.get(f"/{path.relative_to(repository)}").content == path.read_bytes()
    assert "The register is sound" in site.manage("verify_register", cwd=work).stdout
    assert (
        site.manage("help", "--commands", cwd=work).stdout == Installation(tmp_path).manage("help", "--commands").stdout
    )
    run(
        environment / "bin/python", "-P", "-c", "from tarifario.wsgi import application", cwd=work, env=site.environment
    )
    assert stamps(environment) == installed
