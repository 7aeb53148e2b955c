#!/bin/sh
# Print the path of one version of Python: sh find_python.sh 3.10
# It looks at the variable PYTHON_3_10, on PATH and in pyenv. If there is none it prints nothing, and fails only in CI.
set -eu
version=$1
variable=PYTHON_$(echo "$version" | tr . _)

is_that_version() {
    "$1" -c "import sys; sys.exit('%d.%d' % sys.version_info[:2] != '$version')" 2>/dev/null
}

if named=$(printenv "$variable") && [ -n "$named" ]; then
    is_that_version "$named" || { echo "$variable is $named, which is no Python $version. Name one that is." >&2; exit 1; }
    command -v "$named"
    exit 0
fi
for python in "python$version" "${PYENV_ROOT:-$HOME/.pyenv}/versions/$version".*/bin/python; do
    if is_that_version "$python"; then
        command -v "$python"
        exit 0
    fi
done
echo "There is no Python $version on PATH or in pyenv, so its checks cannot run. Install it, or name it in $variable." >&2
[ "${CI:-}" != true ]
