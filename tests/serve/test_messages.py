"""Each error and warning names the field, the line or the cell where the page is to show it."""

import pytest

from tests.serve.driving import rule_file, word_form

ROW = "separation: 20 cm\ntransmitters:\n  - {frequency: 915 MHz, eirp: 1 W}\n"
MODULE = "separation: 20 cm\ntransmitters: [{band: LTE 4, conducted_power: 23 dBm, antenna_gain: not supplied}]\n"
FILES = {
    "t.csv": "Mode,Freq. (MHz),EIRP (dBm)\nLoRa,915,four\n",
    "fields.csv": "Position,H (A/m)\nTop,four\n",
    "our-lab.yaml": "name: Example Test Lab\nlogo: lost.png\n",
    "rule.yaml": "kind: mpe\n",
    "list.txt": "# Uplink\nDC_2A_n71A\n",
}


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        (ROW.replace("1 W", "1"), ("transmitters[1].eirp", 3, None), "no unit"),
        (ROW + "device:\n  category: big", ("device.category", 5, None), "big"),
        (ROW.replace("915 MHz", "2.412 MHz"), ("transmitters[1].frequency", 3, None), "GHz"),
        ("separation: 20 cm\ntransmitters: t.csv", ("transmitters", None, "t.csv:2: cell C2"), "four"),
        (
            ROW.replace("eirp: 1 W", "measured_fields: fields.csv"),
            ("transmitters[1].measured_fields", None, "fields.csv:2: cell B2"),
            "four",
        ),
        (ROW + "report: {title: See our-lab.yaml, lab: our-lab.yaml}", ("report.lab", None, None), "lost.png"),
        (ROW + "rules: [fcc-mpe, rule.yaml]", ("rules[2]", None, None), "rule.yaml:1"),
        (ROW + "combinations: list.txt", ("combinations", None, None), "list.txt:2: no row is of band"),
    ],
)
def test_a_message_has_its_place(client, folder, text, place, words):
    for name, content in FILES.items():
        (folder / name).write_text(content)
    messages = client.preview(text)["messages"]
    assert place in [(each["key"], each["line"], each["cell"]) for each in messages if words in each["text"]], messages


def test_a_spec_with_an_error_has_no_verdict_and_no_report(client):
    answer = client.preview(ROW + "exposure: none")
    assert (answer["verdict"], answer["html"]) == (None, None)
    assert client.post("report", name="spec.yaml", text=ROW + "exposure: none").status == 422


def test_a_message_is_worded_from_its_data_and_brings_its_choices(client):
    (missing,) = client.preview(ROW.replace("separation: 20 cm\n", ""))["messages"]
    assert (missing["label"], missing["text"]) == ("Separation", 'is missing; add "20 cm", for example')
    (both,) = client.preview(ROW.replace("frequency: 915 MHz", "name: LTE B13 UL/DL"))["messages"]
    assert "link:" not in both["text"]
    assert both["choices"][1] == {
        "label": "The device transmits the downlink",
        "values": {"link": "downlink"},
        "at": ["transmitters", 0],
    }


def test_a_warning_of_a_rule_stands_at_its_key_in_the_row(client):
    (warning,) = client.preview(ROW.replace("frequency: 915 MHz, eirp: 1 W", "band: LTE 4, eirp: 2 W"))["messages"]
    assert (warning["code"], warning["key"]) == ("over-power-limit", "transmitters[1].eirp")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ROW.replace("eirp: 1 W", "name: A"), "add conducted power, EIRP, ERP, field strength or measured fields"),
        (ROW.replace("eirp", "antenna_gain: 1 dBi, chain_powers"), 'add "17 dBm; 17.5 dBm", for example'),
        (ROW.replace("eirp: 1 W", "eirp: conducted_power"), '"conducted_power" is not'),
        (ROW.replace("1 W", "1 W, rules: eu-mpe"), '"EU exposure levels" is not one of'),
        (ROW + "gains: antenna_gain.csv", "antenna_gain.csv: there is no such file"),
    ],
)
def test_a_message_has_the_forms_words_and_keeps_the_users(client, text, words):
    texts = [each["text"] for each in client.preview(text)["messages"]]
    assert any(words in each for each in texts), texts


@pytest.mark.parametrize("file", ["ours.yaml", "Äußere Grenzen 2.yaml"])
@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ROW + "rules: FILE\nexposure: occupational", '"Atlantis limits" has a table of limits for general'),
        (ROW + "rules: [FILE, FILE]", '"Atlantis limits" is named twice'),
        (ROW.replace("1 W", "1 W, rules: FILE"), '"Atlantis limits" is not one of the spec'),
        (MODULE + "rules: FILE", '"Atlantis limits": no ERP or EIRP limit is known'),
    ],
)
def test_a_labs_rule_is_called_by_its_title(client, folder, file, text, words):
    (folder / file).write_text(rule_file("Atlantis limits"))
    texts = " ".join(each["text"] for each in client.preview(text.replace("FILE", file))["messages"])
    assert (words in texts, "lab-" in texts) == (True, False), texts


@pytest.mark.parametrize(
    ("paragraphs", "words"),
    [
        (["{{ device.fcc_idd }}", "{{ section }}"], "did you mean fcc_id?"),
        (["{{ section }}", "{{ section }}"], "stands 2 times"),
        (["Nothing to fill in"], "has no placeholder"),
        (None, "is not a Word document"),
    ],
)
def test_a_fault_of_the_word_template_is_told_before_the_download(client, folder, paragraphs, words):
    (folder / "form.docx").write_bytes(word_form(*paragraphs) if paragraphs else b"Plain text")
    text = ROW + "report: {word_template: form.docx}"
    answer = client.preview(text)
    (message,) = answer["messages"]
    assert (message["level"], message["key"], answer["verdict"]) == ("warning", "report.word_template", "pass")
    assert words in message["text"]
    assert words in client.post("report", name="spec.yaml", text=text, format="docx").data["error"]


def test_what_is_not_filled_in_yet_is_no_error_but_gives_no_result(client):
    answer = client.preview("transmitters:\n  - {}\n")
    assert ({each["level"] for each in answer["messages"]}, answer["verdict"]) == ({"needed"}, None)


def test_no_two_examples_have_one_title(client):
    titles = [each["title"] for each in client.get("setup").data["examples"]]
    assert len(set(titles)) == len(titles)
