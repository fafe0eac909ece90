"""Answers the page's requests: to open, preview, save and download a spec, and to compare two reports."""

import base64
import contextlib
import posixpath
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal, TypeVar

from flask import Blueprint, request
from pydantic import BaseModel
from werkzeug.exceptions import RequestEntityTooLarge

from mpereport.compare.comparison import compare
from mpereport.compare.redline import redline
from mpereport.compare.revision import REPORT_BYTES, Revision, is_earlier, read_revision
from mpereport.compare.section import NO_CHOICE, Choice, choices_for
from mpereport.diagnostics import InputError
from mpereport.report.rendering import Rendering
from mpereport.rules.catalog import BUILT_IN_RULES
from mpereport.rules.results import evaluate
from mpereport.serve import storage
from mpereport.serve.editing import Edit, edited, node_of
from mpereport.serve.fields import fields_of
from mpereport.serve.folder import (
    KINDS,
    MOST_BYTES,
    Folder,
    content_of,
    device_of,
    entries_of,
    most_bytes_of,
    plain_name,
)
from mpereport.serve.messages import in_plain_words
from mpereport.serve.preview import for_authority, name_of_download, preview_of
from mpereport.serve.storage import Draft, Uploads
from mpereport.serve.tables import is_one_radio, with_rows_of_table
from mpereport.spec import bounds
from mpereport.spec.keys import label_of
from mpereport.tables.roles import meanings
from mpereport.version import VERSION

Answer = dict[str, Any]
T = TypeVar("T", bound=BaseModel)

_JSON_BYTES = 8 * bounds.YAML_BYTES  # the text with its escapes, and the cells of a paste


class DraftRequest(BaseModel):
    """A draft as it is sent. `files` has the ids of its uploads, and `version` is that of the opened file."""

    name: str
    text: str
    files: dict[str, str] = {}
    version: str | None = None
    edits: list[Edit] = []
    format: Literal["pdf", "docx", "html"] = "pdf"
    authority: str = ""
    listed: list[str] = []


class Side(BaseModel):
    """Names one of two reports to compare: an upload, or without an `id` a spec of the folder."""

    name: str
    id: str | None = None


class ComparisonRequest(BaseModel):
    old: Side
    new: Side
    format: Literal["html", "pdf"] = "html"
    lists_all: bool = False
    section: str = ""
    pages: str = ""


def routes_for(folder: Folder) -> Blueprint:
    routes, blueprint = _Routes(folder), Blueprint("api", __name__)
    for view in (routes.setup, routes.listing, routes.spec):
        blueprint.get(f"/{view.__name__}")(view)
    for view in (routes.new, routes.upload, routes.preview, routes.radios, routes.rows, routes.save, routes.report):
        blueprint.post(f"/{view.__name__}")(view)
    blueprint.post("/compare/upload")(routes.upload_report)
    blueprint.post("/compare/order")(routes.order)
    blueprint.post("/compare/redline")(routes.redline)
    return blueprint


class _Routes:
    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._uploads = Uploads()
        self._reports = Uploads()  # apart, so that large reports never push out a draft's files

    def setup(self) -> Answer:
        """Gives what stays the same for the whole run."""
        return {
            "version": VERSION,
            "folder": str(self._folder.root),
            "fields": fields_of(),
            "rules": [
                each.model_dump(include={"id", "title", "citation", "regulator"}) for each in BUILT_IN_RULES.values()
            ],
            "meanings": {key: label_of(key) for key in meanings()[:-1]},
            "examples": list(map(_about_example, storage.examples())),
            "suffixes": {kind: list(suffixes) for kind, suffixes in KINDS.items()},
            "most_bytes": MOST_BYTES,
            "most_report_bytes": REPORT_BYTES,
        }

    def listing(self) -> Answer:
        return {"entries": list(entries_of(self._folder))}

    def spec(self) -> Answer:
        self._folder.spec_path(name := request.args["name"])
        return storage.opened(self._folder.reader()(Path(name), bounds.YAML_BYTES), name)

    def new(self) -> Answer:
        """Starts a draft under a free name: from an example, or from the text that is sent. Nothing is written."""
        if example := request.args.get("example"):
            draft = storage.draft_of_example(example, self._folder)
            files = {name: self._uploads.add(content) for name, content in draft.files.items()}
            return {"name": draft.name, "text": draft.text, "files": files, "notes": []}
        name = f"{Path(plain_name(request.args['name'])).stem}.yaml"
        opened = storage.opened(_request_body(name, most_bytes_of(name)), name)
        return opened | {"name": self._folder.free_name(name), "version": None}

    def upload(self) -> Answer:
        """Takes a file for a spec, and gives what it `has`, and the name by which the spec is to refer to it.

        That is none of the names that are `taken` by earlier drops, so that Undo finds each earlier file as it was.
        """
        name = plain_name(request.args["name"])
        most = most_bytes_of(name)
        content = _request_body(name, most)
        subfolder, has = posixpath.dirname(request.args.get("spec", "")), content_of(name, content)
        in_folder = posixpath.join(subfolder, name)
        self._folder.path_of(in_folder)
        taken = [posixpath.join(subfolder, each) for each in request.args.get("taken", "").split("|")]
        with contextlib.suppress(InputError):
            if in_folder not in taken and self._folder.reader()(Path(in_folder), most) == content:
                return {"name": name, "id": None, "has": has}  # its later changes are read too
        free = posixpath.basename(self._folder.free_name(in_folder, taken))
        return {"name": free, "id": self._uploads.add(content), "has": has}

    def preview(self) -> Answer:
        sent = _request_as(DraftRequest)
        if sent.edits:
            sent.text = edited(sent.text, sent.edits)
        return vars(preview_of(self._draft(sent), sent.authority, sent.listed))

    def radios(self) -> Answer:
        """Lists those of the tables `listed` whose rows may be one radio."""
        sent = _request_as(DraftRequest)
        return {"tables": [named for named in sent.listed if is_one_radio(self._draft(sent), named)]}

    def rows(self) -> Answer:
        return {"text": with_rows_of_table(self._draft(_request_as(DraftRequest)), request.args.get("item", 0, int))}

    def save(self) -> Answer:
        sent = _request_as(DraftRequest)
        version, files = storage.save(self._draft(sent), sent.version)
        return {"version": version, "files": files}

    def report(self) -> Answer:
        sent = _request_as(DraftRequest)
        loaded = for_authority(self._draft(sent).load(), sent.authority)
        rendering = Rendering(evaluate(loaded), self._folder.templates)
        content = rendering.to(sent.format)
        notes = [*(in_plain_words(notice.cause) for notice in rendering.warnings), *rendering.notes]
        return _download(f"{name_of_download(loaded, sent.name)}.{sent.format}", content, notes)

    def upload_report(self) -> Answer:
        name = plain_name(request.args["name"])
        return {"name": name, "id": self._reports.add(_request_body(name, REPORT_BYTES))}

    def order(self) -> Answer:
        """Says whether the old report was issued before the new one, as far as their revisions and dates tell."""
        sent = _request_as(ComparisonRequest)
        return {"is_in_order": is_earlier(self._revision(sent.old), self._revision(sent.new))}

    def redline(self) -> Answer:
        sent = _request_as(ComparisonRequest)
        old, new = map(self._revision, (sent.old, sent.new), choices_for(sent.section.strip(), sent.pages))
        content = redline(old, new, compare(old, new), sent.format, self._folder.templates, sent.lists_all)
        return _download(f"{new.path.stem}-redline.{sent.format}", content)

    def _revision(self, side: Side, choice: Choice = NO_CHOICE) -> Revision:
        if side.id is None:
            self._folder.spec_path(side.name)
            return read_revision(Path(side.name), self._folder.templates, self._folder.reader())
        name = plain_name(side.name)
        reader = self._folder.reader({name: self._reports.content(side.id, name)})
        return read_revision(Path(name), self._folder.templates, reader, choice)

    def _draft(self, sent: DraftRequest) -> Draft:
        self._folder.spec_path(sent.name)
        files = {name: self._uploads.content(upload_id, name) for name, upload_id in sent.files.items()}
        return Draft(self._folder, sent.name, sent.text, files)


def _about_example(example: Draft) -> Answer:
    """An example says what it shows in its first comment."""
    title = device_of(node_of(example.text)) or example.name
    return {"name": example.name, "title": title, "description": example.text.partition("\n")[0].lstrip("# ")}


def _request_as(model: type[T]) -> T:
    return model.model_validate_json(_request_body("The spec", _JSON_BYTES))


def _request_body(name: str, most: int) -> bytes:
    if (request.content_length or 0) > most:
        megabytes = most // bounds.MEGABYTE
        raise RequestEntityTooLarge(f"{name} is larger than {megabytes} MB, the most that is read.")
    return request.get_data()


def _download(name: str, content: bytes, notes: Iterable[str] = ()) -> dict[str, object]:
    return {"name": name, "content": base64.b64encode(content).decode(), "notes": list(notes)}
