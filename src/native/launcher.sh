#!/bin/sh
# Starts @NAME@, in a Python that cannot see the files of the user's project.
lcsdiff_self=$0
case $lcsdiff_self in */*) ;; *) lcsdiff_self=./$lcsdiff_self ;; esac
while [ ! -e "${lcsdiff_self%/*}/lcsdiff-python" ] && [ -L "$lcsdiff_self" ]; do
    lcsdiff_next=$(PATH=/usr/bin:/bin:$PATH readlink -- "$lcsdiff_self")
    case $lcsdiff_next in /*) ;; *) lcsdiff_next=${lcsdiff_self%/*}/$lcsdiff_next ;; esac
    lcsdiff_self=$lcsdiff_next
done
lcsdiff_bin=${lcsdiff_self%/*}
export LCSDIFF_COMMAND="${LCSDIFF_COMMAND:-@NAME@}"

# As a difftool, let the compiled launcher ask the worker.
if @ASKS_THROUGH_C@ && [ -n "${GIT_DIFF_PATH_COUNTER-}" ] && [ -z "${LCSDIFF_TICKET+given}" ]; then
    exec "$lcsdiff_bin/lcsdiff-driver" "$@"
fi

if [ -f "$lcsdiff_bin/../pyvenv.cfg" ] && [ -x "$lcsdiff_bin/python" ]; then
    lcsdiff_start='del sys.argv[0]; from lcsdiff.cli.launcher import launch; launch()'
    # Python's own search for packages is a quarter of its start, and here we know where they are.
    lcsdiff_site=
    for lcsdiff_next in "$lcsdiff_bin"/../lib/python3*/site-packages; do
        lcsdiff_site=$lcsdiff_site$lcsdiff_next
    done
    for lcsdiff_next in lcsdiff/cli pygit2 pygments tomli tree_sitter wcwidth; do
        [ -d "$lcsdiff_site/$lcsdiff_next" ] || exec "$lcsdiff_bin/python" -I \
            -c "import sys; $lcsdiff_start" "$lcsdiff_bin/lcsdiff-python" "$@"
    done
    exec "$lcsdiff_bin/python" -I -S -c "import sys; sys.path.append(sys.argv.pop(1)); $lcsdiff_start" \
        "$lcsdiff_site" "$lcsdiff_bin/lcsdiff-python" "$@"
fi

# With PYTHONPATH=. Python would run a project's own re.py or sitecustomize.py before any line of
# ours, so it is shown only the entries that packages are installed in.
case ${PYTHONHOME-/} in /*) ;; *) unset PYTHONHOME ;; esac
case ${PYTHONUSERBASE-/} in /*) ;; *) unset PYTHONUSERBASE ;; esac
case ${PYTHONPYCACHEPREFIX-/} in /*) ;; *) unset PYTHONPYCACHEPREFIX ;; esac
if [ -n "${PYTHONPATH-}" ]; then
    export LCSDIFF_PYTHONPATH="$PYTHONPATH"
    PYTHONPATH=
    set -f
    IFS=:
    for lcsdiff_next in $LCSDIFF_PYTHONPATH; do
        case ${lcsdiff_next%/} in
        /*/site-packages | /*/dist-packages | "${lcsdiff_self%/bin/*}")
            PYTHONPATH=${PYTHONPATH:+$PYTHONPATH:}$lcsdiff_next ;;
        esac
    done
fi
exec "$lcsdiff_bin/lcsdiff-python" "$@"
