# shellcheck shell=bash
# Bash completion for vdt40c. Options and their choices come from the program's own help.

_vdt40c_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@" -- "$current")
}

_vdt40c_switch_values() {
    case $1 in
    duplex) echo full half ;;
    wrap | auto-lf | test) echo off on ;;
    arrows) echo vt52 credit ;;
    cursor) echo underline block ;;
    parity) echo space mark even odd ;;
    *baud) echo 9600 4800 2400 1800 1200 600 300 200 150 110 75 50 ;;
    esac
}

_vdt40c_offer_files() {
    compopt -o filenames 2>/dev/null
    _vdt40c_offer -f
}

# _vdt40c_offer_value OPTION ARGUMENT, the second as the help names it.
_vdt40c_offer_value() {
    case $1:$2 in
    --switch:*)
        compopt -o nospace 2>/dev/null
        _vdt40c_offer -S = -W 'duplex wrap arrows auto-lf cursor parity test tx-baud rx-baud'
        ;;
    *baud:*) _vdt40c_offer -W "$(_vdt40c_switch_values baud)" ;;
    --keyboard:*) _vdt40c_offer -W 'standard robotron' ;;
    --board:*)
        _vdt40c_offer -W '@BOARDS@'
        _vdt40c_offer_files
        ;;
    *:[a-z]*) _vdt40c_offer -W "${2//|/ }" ;;
    *FILE | *IMAGE | *BOARD | *FOLDER | *DEVICE | *LINK) _vdt40c_offer_files ;;
    esac
}

_vdt40c() {
    local commands='@COMMANDS@' command='' i
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    COMPREPLY=()
    for ((i = 1; i < COMP_CWORD; i++)); do
        if [[ ${COMP_WORDS[i]} == -- ]]; then
            if ((i + 1 == COMP_CWORD)); then _vdt40c_offer -c; else _vdt40c_offer_files; fi
            return
        fi
    done
    if ((COMP_CWORD > 1)) && [[ " $commands " == *" ${COMP_WORDS[1]} "* ]]; then
        command=${COMP_WORDS[1]}
    fi

    # Bash makes a word of each "=".
    if [[ $current == = ]]; then
        current=''
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if [[ $previous != -* && ${COMP_WORDS[*]:COMP_CWORD-1:2} == *=* ]]; then
        _vdt40c_offer -W "$(_vdt40c_switch_values "$previous")"
        return
    fi

    local line names='--help --help-all' pattern='^  ((-.), )?(--[a-z0-9-]+) ([^ ]*)'
    while IFS= read -r line; do
        [[ $line =~ $pattern ]] || continue
        names+=" ${BASH_REMATCH[3]}"
        if [[ ${BASH_REMATCH[4]} && " ${BASH_REMATCH[*]:2:2} " == *" $previous "* ]]; then
            _vdt40c_offer_value "${BASH_REMATCH[3]}" "${BASH_REMATCH[4]}"
            return
        fi
    done < <("${1/#\~/$HOME}" ${command:+"$command"} --help-all 2>/dev/null)

    if [[ $current == -* ]]; then
        _vdt40c_offer -W "$names"
    elif [[ $command ]]; then
        _vdt40c_offer_files
    elif ((COMP_CWORD == 1)); then
        _vdt40c_offer -W "$commands"
    fi
}

complete -F _vdt40c vdt40c
