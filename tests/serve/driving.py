"""Drives the page as a user does, and the server as the page does."""

import base64
import http.client
import io
import json
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

import docx
import openpyxl
import yaml
from playwright.sync_api import expect


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    content: bytes

    @property
    def data(self):
        return json.loads(self.content)


class Client:
    def __init__(self, address):
        parts = urlsplit(address)
        self.port, self.token = parts.port, parts.query.removeprefix("token=")

    def send(self, method, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()

    def get(self, route, **query):
        return self.send("GET", f"/{self.token}/api/{route}?{urlencode(query)}")

    def post(self, route, **data):
        return self.send("POST", f"/{self.token}/api/{route}", json.dumps(data))

    def upload(self, route, name, content, **query):
        return self.send("POST", f"/{self.token}/api/{route}?{urlencode({'name': name, **query})}", content)

    def preview(self, text, name="spec.yaml", **data):
        return self.post("preview", name=name, text=text, **data).data


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def word_form(*paragraphs):
    document, content = docx.Document(), io.BytesIO()
    for text in paragraphs:
        document.add_paragraph(text)
    document.save(content)
    return content.getvalue()


def rule_file(title):
    table = "tier: Public, citation: Table A, edition: '1', confirmation: text, density_unit: W/m2"
    rows = "[{f: 10 to 300000, S: 2, minutes: 6}]"
    return f"kind: mpe\ntitle: {title}\ncitation: {title} Order\ngeneral: {{{table}, rows: {rows}}}\n"


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def field(page, label):
    return page.get_by_role("textbox", name=label, exact=True).or_(page.get_by_role("combobox", name=label, exact=True))


def report(page):
    return page.frame_locator("#preview").locator("body")


def settle(page):
    expect(page.locator("#editor")).to_have_attribute("aria-busy", "false")


def open_spec(page, name):
    page.get_by_role("button", name=name).click()
    expect(page.get_by_role("heading", name=name)).to_be_visible()
    settle(page)


def open_text(page, folder, text, name="spec.yaml"):
    (folder / name).write_text(text, "utf-8")
    button(page, "Start").click()
    open_spec(page, name)


def save(page, name=None):
    button(page, "Save").click()
    if name:
        field(page, "File name").fill(name)
        page.keyboard.press("Enter")
    expect(page.locator("#save-state")).to_have_text("Saved")


def yaml_of(page):
    button(page, "YAML").click()
    expect(button(page, "YAML")).to_have_attribute("aria-pressed", "true")
    text = page.locator("#yaml-text").input_value()
    button(page, "Form").click()
    return text


def spec_of(page):
    return yaml.safe_load(yaml_of(page))


def choose(page, label):
    """Answers a question in the list above the report."""
    page.locator("#findings .choices").get_by_role("button", name=label).click()


def add_column(page, key):
    transmitters = page.get_by_role("region", name="Transmitters")
    field(transmitters, "Column to add").first.select_option(key)
    button(transmitters, "Add the column").first.click()


def download(page, label):
    with page.expect_download() as started:
        button(page, label).click()
    return started.value.suggested_filename, Path(started.value.path()).read_bytes()


def drop(target, files):
    script = """(target, files) => {
        const dataTransfer = new DataTransfer();
        for (const [name, content] of files) {
            dataTransfer.items.add(new File([Uint8Array.from(atob(content), (each) => each.charCodeAt(0))], name));
        }
        target.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }"""
    target.evaluate(script, [[name, base64.b64encode(content).decode()] for name, content in files.items()])


def paste(page, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+V")
