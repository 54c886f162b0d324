"""Records what Jinja2 gives for each template in probes.json, in place.

Add a probe with only its "template", then run this with Jinja2 installed.
"""

import json
from pathlib import Path

import jinja2

path = Path(__file__).with_name("probes.json")
table = json.loads(path.read_text(encoding="utf-8"))
environment = jinja2.Environment(
    loader=jinja2.DictLoader(table["library"]),
    undefined=jinja2.StrictUndefined,
    keep_trailing_newline=True,
)


def record(template: str) -> dict[str, str]:
    try:
        return {"template": template, "output": environment.from_string(template).render(table["vars"])}
    except Exception as error:
        return {"template": template, "error": type(error).__name__}


table["jinja2"] = jinja2.__version__
table["probes"] = [record(probe["template"]) for probe in table["probes"]]
path.write_text(json.dumps(table, ensure_ascii=False) + "\n", encoding="utf-8")
