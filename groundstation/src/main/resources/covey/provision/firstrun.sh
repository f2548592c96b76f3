#!/bin/sh
boot=$(dirname "$0")
sh "$(dirname "$0")/covey/setup.sh"
sed -i -E 's/ systemd\.(run=[^ ]*firstrun\.sh|run_success_action=reboot|unit=kernel-command-line\.target)//g' "$boot/cmdline.txt"
rm -f "$0"
exit 0
