"""The docstring under each key of a section, as its description in the JSON Schema.

Pydantic's `use_attribute_docstrings` would read every section's source at each start of the program.
"""

import ast
import inspect
from itertools import pairwise
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema


class WithDescriptions(GenerateJsonSchema):
    """A `schema_generator` for `model_json_schema`."""

    def model_schema(self, schema: Any) -> dict[str, Any]:
        """As pydantic's, with the docstrings."""
        described, model = super().model_schema(schema), schema["cls"]
        for name, words in _docstrings(model).items():
            described["properties"][model.model_fields[name].alias or name]["description"] = words
        return described


def _docstrings(model: type[BaseModel]) -> dict[str, str]:
    found = {}
    for base in reversed(model.__mro__[: model.__mro__.index(BaseModel)]):
        (definition,) = ast.parse(inspect.getsource(base)).body
        assert isinstance(definition, ast.ClassDef)
        for pair in pairwise(definition.body):
            match pair:
                case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(words))):
                    found[name] = inspect.cleandoc(words)
    return found
