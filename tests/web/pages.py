"""Reading pages and filling their forms."""

import html
import re


def text(response):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", response.content.decode())).split())


def links(response):
    return [
        html.unescape(link)
        for link in re.findall(r'(?:href|src)="(/[^"#]*)"', response.content.decode())
    ]


def opened_form(client, url, name="form"):
    """What the form at this address would send if nothing were changed."""
    form = client.get(url).context[name]
    values = {field.html_name: "" if field.value() is None else field.value() for field in form}
    return values | ({"opened_with": form.opened_with()} if values.get("version") else {})


def send(client, url, **values):
    return client.post(url, opened_form(client, url) | values)


def save_cells(client, inventory, season, *cells, **fields):
    edits = [{"region": "North", "year": 2020, "text": "100"} | cell for cell in cells]
    body = {"edits": edits, **fields}
    return client.post(
        inventory.url("areas-save", season.pk), body, content_type="application/json"
    )
