# The functions that a disarmed script calls. The arguments are a shell, record.sh and the script.
analyzer_shell=$1 analyzer_recorder=$2 analyzer_script=$3 analyzer_turns=0
set --
exec 9>&1 >/dev/null

analyzer_record() {
    "$analyzer_shell" "$analyzer_recorder" "$@" >&9 </dev/null
}

# Runs the script's own functions, and the programs that only read, whose output may become a flag or a folder's name.
# Any other program is recorded.
analyzer_run() {
    if command -v "analyzer_function_${1-}" >/dev/null; then
        analyzer_may_loop && analyzer_function_"$@"
        return
    fi
    analyzer_name=${1-}
    case $analyzer_name in /bin/* | /usr/bin/*) analyzer_name=${1##*/} ;; esac
    case $analyzer_name in
    '') ;;
    cd | pushd) "$@" || { analyzer_record cd "${2-}"; return 1; } ;;
    basename | cat | cut | dirname | echo | expr | grep | head | ls | nproc | pkg-config | pkgconf | printf | pwd | \
        readlink | realpath | seq | test | tr | uname | wc) "$@" ;;
    find) analyzer_run_unless '-delete|-exec*|-ok*|-fprint*|-fls' "$@" ;;
    sed) analyzer_run_unless '-[iI]*|-[!-]*[iI]*|--i*' "$@" ;;
    sort) analyzer_run_unless '-o*|-[!-]*o*|--o*' "$@" ;;
    *) analyzer_record "$@" ;;
    esac
}

# The first argument is a pattern for the flags that would make the program write.
analyzer_run_unless() {
    analyzer_pattern=$1
    shift
    for analyzer_word; do
        eval "case \$analyzer_word in $analyzer_pattern) return ;; esac"
    done
    "$@"
}

# A loop may wait for the work of a command that was not run.
analyzer_may_loop() {
    [ $((analyzer_turns += 1)) -le 1000 ]
}

# Only a script that the shell cannot parse is a failure.
eval "analyzer_main() { $(cat "$analyzer_script")
}" || exit
(analyzer_main)
exit 0
