"""The commands with their options. A function's docstring is its --help, and it imports what it needs when it runs."""

import json
import os
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from mpereport.cli import terminal
from mpereport.diagnostics import Error
from mpereport.report import FORMATS
from mpereport.report.pdf import Engine, PdfMaker, to_pdf
from mpereport.version import VERSION
from mpereport.writing import write_whole

Specs = Annotated[
    list[Path],
    typer.Argument(metavar="SPEC", readable=False, help="YAML specs, or folders (without their subfolders)."),
]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with status 1 on a warning.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON in place of a table.")]
Templates = Annotated[
    Path | None,
    typer.Option("--templates", metavar="DIR", help="A folder of templates to use in place of the built-in ones."),
]

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        typer.echo(f"mpereport {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    """Write the RF exposure (MPE) section of a test report from a YAML device spec.

    \b
    To start:
      mpereport init device.yaml
      mpereport build device.yaml
    """


_FIRST_SPEC = Path("device.yaml")
_SCHEMA = "mpereport.schema.json"  # the starter's first line names it


@app.command()
def init(
    paths: Annotated[list[Path] | None, typer.Argument(metavar="[PATH]", help="A file or a folder.")] = None,
    tables: Annotated[
        list[Path] | None,
        typer.Option("--from", metavar="TABLE...", help="Write the spec for these CSV, Excel, Word or PDF files."),
    ] = None,
) -> None:
    """Write a short spec to start from. It never overwrites a file."""
    from importlib.resources import files

    from mpereport.rules.catalog import BUILT_IN_RULES
    from mpereport.spec.loader import is_table
    from mpereport.spec.schema import json_schema

    # An option takes one value, so the other files of "--from a.xlsx b.csv" come as arguments.
    more = [each for each in paths or () if tables and is_table(each)]
    path, *others = [each for each in paths or () if each not in more] or [_FIRST_SPEC]
    if others:
        raise Error(f"{others[0]}: is not a table, and {path} is already the spec to write; name one spec")
    spec = path / _FIRST_SPEC if path.is_dir() else path
    if spec.suffix.lower() not in (".yaml", ".yml") and not os.path.lexists(spec):
        spec = spec.with_name(f"{spec.name}.yaml")
    if os.path.lexists(spec):
        raise Error(f"{spec}: exists already; give another name")
    starter = files("mpereport.spec") / "starter.yaml"
    contents = {spec: _for_tables([*tables, *more], spec) if tables else starter.read_bytes()}
    if not os.path.lexists(schema := spec.with_name(_SCHEMA)):
        contents.setdefault(schema, json_schema(list(BUILT_IN_RULES)).encode())
    write_whole(contents)
    terminal.say(f"Wrote {', '.join(map(str, contents))}")
    terminal.say(f'Put in your own values, then run: mpereport build "{spec}"')


def _for_tables(tables: list[Path], spec: Path) -> bytes:
    from mpereport.tables.starter import spec_for_tables

    named = {}
    for table in tables:
        try:
            named[table] = Path(os.path.relpath(table, spec.parent)).as_posix()
        except ValueError:  # on another drive
            named[table] = table.absolute().as_posix()
    return spec_for_tables(named).encode()


def _without_spec(name: str, metavar: str, help: str) -> object:
    return typer.Option(name, metavar=metavar, help=f"Without a spec: {help}")


@app.command()
def check(
    specs: Specs,
    as_json: AsJson = False,
    strict: Strict = False,
    columns: Annotated[bool, typer.Option("--columns", help="Show how each column of the table is read.")] = False,
    separation: Annotated[str | None, _without_spec("--separation", "DISTANCE", "like 20cm.")] = None,
    gain: Annotated[str | None, _without_spec("--gain", "GAIN", "for the rows that have none, like 2dBi.")] = None,
    frequency: Annotated[str | None, _without_spec("--frequency", "BAND", "for the rows that have none.")] = None,
    rules: Annotated[list[str] | None, _without_spec("--rule", "ID", "in place of fcc-mpe.")] = None,
    exposure: Annotated[str | None, _without_spec("--exposure", "WORD", "general or occupational.")] = None,
    meanings: Annotated[list[str] | None, _without_spec("--column", "TEXT", 'like "Power=eirp dBm".')] = None,
) -> None:
    """Calculate and print each spec's results, and write no file.

    In place of a spec, name a PDF, Word, Excel or CSV file. Its tables are calculated again, and each result that
    disagrees is listed.

    With --json, one spec gives an object, and a folder or several specs give a list. The exit status is as for build.
    """
    from mpereport.cli.job import Job, specs_in
    from mpereport.spec.loader import is_table

    found = specs_in(specs)
    is_single = len(specs) == 1 and found == specs
    options = {"separation": separation, "rules": rules, "exposure": exposure, "columns": meanings}
    options |= {"antenna_gain": gain, "frequency": frequency}
    if any(options.values()) and (spec := next((each for each in found if not is_table(each)), None)):
        raise Error(f"{spec}: is a spec, and these options are for a file without one; put the values in the spec")
    if any(map(is_table, found)):
        from mpereport.cli.review import review
    job = Job(["json"] if as_json else [])
    outcomes = [review(each, options, as_json) if is_table(each) else job.run(each) for each in found]
    for outcome in outcomes:
        if columns and outcome.columns:
            terminal.show_table(("Cell", "Heading", "Read as"), outcome.columns, stderr=as_json)
            terminal.console(stderr=as_json).print()
        terminal.warn(outcome.spec, outcome.warnings)
        if outcome.error:
            terminal.complain(outcome.error)
        elif not as_json:
            from mpereport.cli.summary import show_results

            show_results(outcome)
            for note in outcome.notes:
                terminal.say(note)
        elif is_single:
            terminal.say(outcome.contents["json"].decode().rstrip())
    if as_json and not is_single:
        listed = [
            {"spec": str(each.spec)}
            | ({"verdict": None, "error": each.error} if each.error else json.loads(each.contents["json"]))
            for each in outcomes
        ]
        terminal.say(json.dumps(listed, indent=2))
    raise typer.Exit(max(outcome.status(strict) for outcome in outcomes))


@app.command()
def build(
    context: typer.Context,
    specs: Specs,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="Where to write.")] = Path("output"),
    formats: Annotated[
        list[str] | None,
        typer.Option("--format", "-f", metavar="LIST", help="Of html, pdf, docx, txt and json.  [default: html,pdf]"),
    ] = None,
    rules: Annotated[
        list[str] | None,
        typer.Option("--rule", metavar="ID", help="Report only this rule of the spec. Repeat it for several rules."),
    ] = None,
    templates: Templates = None,
    word_template: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write into this .docx or .dotx form. The default format is then docx."),
    ] = None,
    pdf_engine: Annotated[
        Engine | None,
        typer.Option(help="What makes the PDF.  [default: weasyprint, or the browser if Pango cannot be loaded]"),
    ] = None,
    watch: Annotated[bool, typer.Option("--watch", help="Build again on each save, until Ctrl-C.")] = False,
    strict: Strict = False,
) -> None:
    """Write each spec's report, as DIR/<the spec's name>.<format>.

    With --rule, the name ends in the rules: DIR/<the spec's name>_<ID>.<format>.

    Exit status 0: it complies, or nothing applies. 1: it fails or needs an evaluation; the report is still written.
    2: bad input, or a file could not be written.
    """
    chosen_formats = _formats(formats or ["docx" if word_template else "html,pdf"])
    if word_template and "docx" not in chosen_formats:
        raise typer.BadParameter("only the format docx uses it; add docx to --format", param_hint="--word-template")
    is_one_pdf = "pdf" in chosen_formats and len(specs) == 1 and os.path.isfile(specs[0]) and not watch
    make_pdf: PdfMaker = partial(to_pdf, engine=pdf_engine)
    worker = context.obj  # `main` has started it, if it can save time
    if worker and is_one_pdf and pdf_engine is not Engine.BROWSER:
        make_pdf = partial(worker.make_pdf, otherwise=make_pdf)
    elif worker:
        worker.stop()

    from mpereport.cli.builder import Builder
    from mpereport.cli.job import Job, specs_in

    job = Job(chosen_formats, templates, list(dict.fromkeys(rules or [])), make_pdf, word_template)
    builder = Builder(job, output, strict)
    if watch:
        builder.build_on_each_save(specs)
    found = specs_in(specs)
    raise typer.Exit(builder.build(found, found))


def _formats(typed: list[str]) -> list[str]:
    formats = list(dict.fromkeys(" ".join(typed).replace(",", " ").lower().split()))
    if unknown := [format for format in formats or [""] if format not in FORMATS]:
        raise Error(f'-f: "{unknown[0]}" is not a format; use {", ".join(FORMATS)}, with commas between them')
    return formats


_REVISION_HELP = "A report (PDF, HTML, DOCX), a results JSON, a spec, or a folder of them."
_REDLINE_HELP = "Write a redline, as .html or .pdf. For two folders, the folder to write the redlines into."
_SECTION_HELP = "In a whole test report, compare the section that has this heading."
_PAGES_HELP = "In a whole test report as PDF, compare these pages. With a comma, those of the old and the new file."
_REDLINE_FORMATS = ("html", "pdf")


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", readable=False, help=_REVISION_HELP)],
    new: Annotated[Path, typer.Argument(metavar="NEW", readable=False, help=_REVISION_HELP)],
    as_json: AsJson = False,
    output: Annotated[Path | None, typer.Option("--output", "-o", metavar="PATH", help=_REDLINE_HELP)] = None,
    format: Annotated[
        str | None, typer.Option("--format", "-f", help="For two folders, write the redlines as html (default) or pdf.")
    ] = None,
    lists_all: Annotated[bool, typer.Option("--all", help="List every result that changed.")] = False,
    section: Annotated[str | None, typer.Option("--section", metavar="HEADING", help=_SECTION_HELP)] = None,
    pages: Annotated[str | None, typer.Option("--pages", metavar="6-9[,7-10]", help=_PAGES_HELP)] = None,
    templates: Templates = None,
) -> None:
    """List what changed between two revisions of a report, or between two folders of reports.

    Exit status 0: no difference. 1: differences. 2: bad input.
    """
    from mpereport.cli.differences import Options, diff_files, diff_folders
    from mpereport.compare.section import choices_for

    choices, suffix = choices_for(section, pages), output.suffix.lower().lstrip(".") if output else "html"
    if format and (format not in _REDLINE_FORMATS or not output):
        raise Error("--format must be html or pdf, and needs -o with the folder for the redlines")
    folders = [path for path in (old, new) if os.path.isdir(path)]  # noqa: PTH112 (Path.is_dir may raise)
    if len(folders) == 1:
        raise Error(f"{folders[0]}: is a folder, but the other argument is not; give two files or two folders")
    if folders and output and suffix in _REDLINE_FORMATS:
        raise Error(f"{output}: each report gets a redline of its own; give -o a folder, and -f the format")
    if not folders and (suffix not in _REDLINE_FORMATS or format not in (None, suffix)):
        raise Error(f"{output}: a redline is HTML or PDF; end its name in .{format or 'html or .pdf'}")
    options = Options(as_json, lists_all, templates, choices, output, (format or "html") if folders else suffix)
    raise typer.Exit(diff_folders(old, new, options) if folders else diff_files(old, new, options))


@app.command()
def serve(
    folder: Annotated[
        Path, typer.Argument(metavar="[FOLDER]", readable=False, help="The folder of your specs.")
    ] = Path(),
    port: Annotated[
        int, typer.Option("--port", metavar="N", min=0, max=65535, show_default=False, help="By default a free one.")
    ] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    templates: Templates = None,
) -> None:
    """Write, preview and compare reports in your browser, until Ctrl-C.

    The page can be reached only from this computer, and reads and writes only inside FOLDER.
    """
    import threading
    import webbrowser

    from mpereport.serve.app import Server
    from mpereport.serve.folder import Folder

    served = Folder(folder, templates)
    server = Server(served, port)
    terminal.say(server.address)
    terminal.complain(f"This page is for the specs in {served.root}. Keep this window open; Ctrl-C stops it.")
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()  # some browsers block
    server.run()


@app.command()
def rules(
    rule: Annotated[
        str | None, typer.Argument(metavar="[ID]", help="A rule to print, or the path of your own rule file.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write the rule to a new file, to start your own from."),
    ] = None,
) -> None:
    """List the rules, print one rule's tables, or write a rule to a file."""
    from mpereport.cli.rule_sheet import show_or_write

    show_or_write(rule, output)


@app.command()
def templates(folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put them.")]) -> None:
    """Copy the templates out, to change the wording or the look. It never overwrites a file."""
    from mpereport.report.templating import built_in_files

    copies = {folder / file.name: file.read_bytes() for file in built_in_files()}
    kept = [path for path in copies if os.path.lexists(path)]
    write_whole({path: content for path, content in copies.items() if path not in kept})
    if kept:
        terminal.complain(f"Kept your own {', '.join(path.name for path in kept)}")
    terminal.say(
        f"Copied {len(copies) - len(kept)} templates to {folder}. Keep those that you change, and delete the rest."
    )
    terminal.say(f'Use them with: mpereport build SPEC --templates "{folder}"')


@app.command()
def schema() -> None:
    """Print the JSON Schema of a spec, for an editor."""
    from mpereport.rules.catalog import BUILT_IN_RULES
    from mpereport.spec.schema import json_schema

    terminal.say(json_schema(list(BUILT_IN_RULES)).rstrip())
