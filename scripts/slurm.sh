#!/usr/bin/env bash
# Submits a study to Slurm as a job array of shards, and the merge that follows it.
# Slurm runs this same file in the jobs, with --shard-job or --merge-job.
set -euo pipefail

usage() {
  cat <<EOF
usage: ${0##*/} CONFIG SHARDS [-o FILE] [--set KEY=VALUE]... [--force] [-- SBATCH_OPTION...]

Shards and logs go to the folder FILE.shards. Submit the same command again to complete
what failed or was cancelled. --force lets the merge replace FILE.
TUNESCAN names the program; by default it is the one that came with this script.

example: ${0##*/} governor.toml 100 -- --cpus-per-task=32 --mem=8G --time=2:00:00
EOF
}

fail() {
  echo "${0##*/}: $1" >&2
  exit 2
}

# Nothing if the shard has not been laid out yet.
pending_cases() {
  "$1" show "$2" 2>/dev/null | awk '$1 == "Cases" { counts = 1 } counts && $1 == "pending" { print $2 }' || true
}

shard_job() {
  local program=$1 folder=$2 count=$3 warned=false status=0 before run
  shift 3
  local shard=$folder/$SLURM_ARRAY_TASK_ID-of-$count.h5
  trap 'warned=true; kill -USR1 "${run:-}" 2>/dev/null || true' USR1
  trap 'warned=false; kill -TERM "${run:-}" 2>/dev/null || exit 75' TERM
  before=$(pending_cases "$program" "$shard")
  "$program" run "$@" --resume --shard "$SLURM_ARRAY_TASK_ID/$count" -o "$shard" &
  run=$!
  # A trapped signal ends `wait` early, with a status above 128.
  while kill -0 "$run" 2>/dev/null; do wait "$run" || true; done
  wait "$run" || status=$?

  # Slurm itself requeues a job that it preempts, but not one that runs out of time.
  if $warned && ((status == 75)); then
    if [[ $(pending_cases "$program" "$shard") == "$before" ]]; then
      echo "this job finished no case, so it is not requeued; give it more time" >&2
    else
      # One task's SLURM_JOB_ID is that of the whole array. SLURM_CLUSTERS may be left from the submission.
      env -u SLURM_CLUSTERS scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
    fi
  fi
  return "$status"
}

merge_job() {
  local program=$1 folder=$2 count=$3 output=$4 force=$5 flags=()
  # A merge that is requeued may find the archive that it wrote just before.
  if $force || ((${SLURM_RESTART_COUNT:-0} > 0)); then flags=(--force); fi
  cd "$folder" # which keeps the command line short
  exec "$program" merge ./*-of-"$count".h5 -o "$output" "${flags[@]}"
}

find_program() {
  local here
  here=$(dirname "$(realpath "$0")")
  PATH=$here:$here/../build:$PATH command -v "${TUNESCAN:-tunescan}" || fail "cannot find ${TUNESCAN:-tunescan}; build it, or set TUNESCAN"
}

# Shares out the user's options for sbatch, however they are spelled: `for_both` gets those for both jobs, and
# `for_array` the choice of tasks. --quiet goes, because it hides the number of the job.
sort_options() {
  local valueless='^-([HOQsvW])(.*)' # short options without a value, which others may follow in one word
  while (($#)); do
    if [[ $1 =~ $valueless ]]; then
      [[ ${BASH_REMATCH[1]} == Q ]] || for_both+=("-${BASH_REMATCH[1]}")
      set -- ${BASH_REMATCH[2]:+"-${BASH_REMATCH[2]}"} "${@:2}"
      continue
    fi
    case $1 in
      -a | --ar | --arr | --arra | --array) (($# > 1)) || fail "$1 needs a value" && for_array+=("--array=$2") && shift ;;
      -a* | --ar=* | --arr=* | --arra=* | --array=*) for_array+=("$1") ;;
      --qui | --quie | --quiet) ;;
      -[AbBcCdDeFGiJLmMnNopqStwx] | --comment | --job-name) for_both+=("${@:1:2}") && { (($# == 1)) || shift; } ;;
      *) for_both+=("$1") ;;
    esac
    shift
  done
}

# Takes what sbatch --parsable printed: NUMBER, or NUMBER;CLUSTER.
describe_job() { echo "job ${1/;/ on cluster }"; }

submit() {
  local words=() settings=() named=() force=false
  while (($#)) && [[ $1 != -- ]]; do
    case $1 in
      -h | --help) usage && exit ;;
      -o | --output) (($# > 1)) || fail "$1 needs a file" && named=(-o "$2") && shift ;;
      --set) (($# > 1)) || fail "$1 needs KEY=VALUE" && settings+=(--set "$2") && shift ;;
      --set=*) settings+=("$1") ;;
      --force) force=true ;;
      -*) fail "unknown option $1; options for sbatch go after --" ;;
      *) words+=("$1") ;;
    esac
    shift
  done
  shift || true
  local for_both=() for_array=()
  sort_options "$@"
  ((${#words[@]} == 2)) || { usage >&2 && exit 2; }
  local config=${words[0]} count=${words[1]}
  [[ $count =~ ^[1-9][0-9]{0,6}$ ]] || fail "SHARDS must be a positive number, not '$count'"
  command -v sbatch >/dev/null || fail "cannot find sbatch"

  local program output
  program=$(find_program)
  program=$(realpath "$program")
  output=$("$program" check "$config" "${settings[@]}" "${named[@]}" --elsewhere | sed -n '1s/^Archive  *//p')
  output=$(realpath -- "$output")
  if [[ -e $output ]] && ! $force; then fail "$output exists; --force replaces it"; fi
  local folder=$output.shards
  mkdir -p "$folder"

  # The user's options come last, so they win.
  local logs=${folder//%/%%} common=(--parsable --requeue --open-mode=append --nodes=1 --ntasks=1) array merge
  array=$(sbatch "${common[@]}" --job-name=tunescan --array="0-$((count - 1))" --signal=B:USR1@60 \
    --output="$logs/%a-of-$count.log" "${for_both[@]}" "${for_array[@]}" \
    "$0" --shard-job "$program" "$folder" "$count" "$(realpath -s -- "$config")" "${settings[@]}")
  [[ -n $array ]] || return 0 # as with --test-only
  echo "shards: $(describe_job "$array")"
  # Given several clusters, Slurm chooses for each job, but a job's number means something only on its own.
  if [[ $array == *\;* ]]; then for_both+=("--clusters=${array#*;}"); fi
  # It runs however the shards end, because its log then names those that are missing or unfinished.
  merge=$(env -u SBATCH_ARRAY_INX sbatch "${common[@]}" --job-name=tunescan-merge --output="$logs/merge.log" \
    "${for_both[@]}" --cpus-per-task=1 --dependency="afterany:${array%%;*}" \
    "$0" --merge-job "$program" "$folder" "$count" "$output" "$force") ||
    fail "the shards were submitted, but the merge was not; when they end, use 'tunescan merge' on $folder"
  echo "merge: $(describe_job "$merge")"
  echo "archive: $output"
  echo "logs: $folder"
}

case ${1:-} in
  --shard-job) shard_job "${@:2}" ;;
  --merge-job) merge_job "${@:2}" ;;
  *) submit "$@" ;;
esac
