"""Print the lowest version of each dependency that pyproject.toml allows, as constraints for pip."""

import re
from pathlib import Path

project = (Path(__file__).parents[1] / "pyproject.toml").read_text().partition("[project]")[2]
for name, version in sorted(set(re.findall(r'"([\w-]+)>=([0-9.]+)', project))):
    print(f"{name}=={version}")
