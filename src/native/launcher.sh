#!/bin/sh
# Starts @NAME@. With PYTHONPATH=. Python would run a project's own re.py or sitecustomize.py
# before any line of ours, so it is shown only the entries that packages are installed in.
lcsdiff_self=$0
case $lcsdiff_self in */*) ;; *) lcsdiff_self=./$lcsdiff_self ;; esac
while [ ! -e "${lcsdiff_self%/*}/lcsdiff-python" ] && [ -L "$lcsdiff_self" ]; do
    lcsdiff_next=$(readlink -- "$lcsdiff_self")
    case $lcsdiff_next in /*) ;; *) lcsdiff_next=${lcsdiff_self%/*}/$lcsdiff_next ;; esac
    lcsdiff_self=$lcsdiff_next
done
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
LCSDIFF_COMMAND=@NAME@ exec "${lcsdiff_self%/*}/lcsdiff-python" "$@"
