#!/bin/sh
# Makes this board a Covey robot. With no argument it takes its files off the boot partition, which needs no network.
# With 'install' it installs Java and the firmware, and systemd repeats that until it succeeds. Both can be run again.
set -eu
PATH=/usr/sbin:/usr/bin:/sbin:/bin
here=$(dirname "$0")
stage=/var/lib/covey-setup
boot=$(cd "$here/.." && pwd)
[ "${1:-}" != install ] || boot=$(cat $stage/boot-folder 2>/dev/null || echo /boot/firmware)
failure=$boot/covey-setup-failed.txt

# A board that is not set up has no other way to speak. Each step says beforehand, in $cause, what its failure means.
report() {
  status=$?
  set +e
  if [ $status -ne 0 ]; then
    if grep -q 'No space left\|enough free space' "$log"; then
      cause='The card is full. Use a larger one.'
    fi
    # The same cause is not written again, since the power may be pulled at any moment.
    if ! grep -qsxF "$cause" "$failure"; then
      printf '%s\n\n' 'Covey could not set this board up.' "$cause" "$outlook" \
        "The board's clock said $(date -u '+%F %R') UTC. The last messages were:" "$(tail -n 30 "$log")" >"$failure"
      sync
    fi
    echo "$cause"
  fi
  cat "$log" >&3
  rm -f "$log"
  exit $status
}

# To these Unix seconds, but never back, and never against NTP.
advance_clock() {
  if [ ! -e /run/systemd/timesync/synchronized ] && [ "${1:-0}" -gt "$(date +%s)" ]; then
    date -u -s "@$1" || true
  fi
}

take_identity() {
  install -d /etc/covey
  for file in robot.yaml fleet.yaml authority.crt signing.pub robot.crt; do
    install -m 644 "$here/identity/$file" /etc/covey/
  done
  install -m 600 "$here/identity/robot.key" /etc/covey/
  # cloud-init may have set our name already, but it leaves /etc/hosts alone.
  case $(cat /etc/hostname 2>/dev/null) in
    raspberrypi | "$(cat "$here/identity/hostname")")
      cat "$here/identity/hostname" >/etc/hostname
      [ ! -f /etc/hosts ] || sed -i -E "s/(\s)raspberrypi(\s|$)/\1$(cat /etc/hostname)\2/" /etc/hosts
      ;;
  esac
}

take_wifi() {
  install -d /etc/NetworkManager/conf.d
  printf '[connection]\nwifi.powersave=2\n' >/etc/NetworkManager/conf.d/covey-powersave.conf
  if [ -f "$here/identity/wifi.nmconnection" ]; then
    install -D -m 600 "$here/identity/wifi.nmconnection" /etc/NetworkManager/system-connections/covey.nmconnection
    if [ -f "$here/identity/wifi-ca.pem" ]; then
      install -m 644 "$here/identity/wifi-ca.pem" /etc/covey/
    fi
    # The radio is blocked until it has a country. Which of these unblocks it depends on the release.
    country=$(sed -n 's/.*ieee80211_regdom=\([A-Z]*\).*/\1/p' "$here/../cmdline.txt")
    raspi-config nonint do_wifi_country "$country" 2>/dev/null || true
    rfkill unblock wifi 2>/dev/null || true
    nmcli connection reload 2>/dev/null || true
  fi
}

take_software() {
  install -D /dev/null /etc/modules-load.d/covey.conf
  echo i2c-dev >/etc/modules-load.d/covey.conf
  modprobe i2c-dev 2>/dev/null || true
  if grep -q '^dtoverlay=disable-bt' "$here/../config.txt"; then
    systemctl disable hciuart.service 2>/dev/null || true
  fi
  rm -rf $stage
  cp -r "$here/software" $stage
  cp "$0" $stage/setup.sh
  echo "$boot" >$stage/boot-folder
  install -D -m 644 $stage/covey-setup.service /etc/systemd/system/covey-setup.service
  systemctl enable covey-setup.service
}

# On a card with no user, the first-boot wizard waits for a keyboard with debconf's database locked. Someone may be
# typing into it, so it is left running, and our packages get a copy of the database.
avoid_debconf_lock() {
  if [ -d /var/cache/debconf ] && ! debconf-communicate </dev/null >/dev/null 2>&1; then
    cp -a /var/cache/debconf $stage/
    sed "s,/var/cache/debconf,$stage/debconf," /etc/debconf.conf >$stage/debconf.conf
    export DEBCONF_SYSTEMRC=$stage/debconf.conf
  fi
}

fetch_java() {
  said=
  if ! apt-get update --error-on=any; then
    # The card may have lain in a drawer since it was flashed, and apt refuses lists from the future. Servers give the date.
    served=$(apt-get update -o Debug::Acquire::http=true 2>&1 | sed -n 's/^[Dd]ate: //p' | date -f - +%s | sort -n | tail -n 1)
    advance_clock "$served"
    # One archive may be down while another has Java.
    said=$(apt-get update 2>&1) || true
    printf '%s\n' "$said"
  fi
  case $said in
    *'not valid yet'* | *'is expired'* | *'Not live until'*)
      cause="Java could not be downloaded: the board's clock is wrong. Check your computer's date, and flash it again."
      ;;
    *'Failed to fetch'*)
      cause="Java could not be downloaded: the board does not reach the internet. Check the Wi-Fi name, password and country, or flash it again with --java."
      ;;
    *) cause="apt could not install Java. If that goes on, flash the board again with --java." ;;
  esac
  apt-get install -y --no-install-recommends default-jre-headless
}

# A robot's switch cuts the power without warning, and a card that is being written to can be damaged by that.
stop_routine_writes() {
  install -d /etc/systemd/journald.conf.d /etc/systemd/timesyncd.conf.d /etc/rpi/swap.conf.d
  printf '[Journal]\nStorage=volatile\nRuntimeMaxUse=16M\n' >/etc/systemd/journald.conf.d/90-covey.conf
  printf '[Time]\nSaveIntervalSec=infinity\n' >/etc/systemd/timesyncd.conf.d/90-covey.conf
  # Trixie's swap would write idle pages to a file.
  printf '[Main]\nMechanism=zram\n' >/etc/rpi/swap.conf.d/90-covey.conf
  for folder in /var/log /var/tmp /var/lib/NetworkManager; do
    grep -qs "^tmpfs $folder " /etc/fstab || echo "tmpfs $folder tmpfs nosuid,nodev,noatime,size=32m 0 0" >>/etc/fstab
  done
  units='apt-daily.timer apt-daily-upgrade.timer dpkg-db-backup.timer man-db.timer logrotate.timer e2scrub_all.timer
    fake-hwclock-save.timer dphys-swapfile.service'
  for unit in $units; do
    ln -sf /dev/null "/etc/systemd/system/$unit"
  done
  rm -f /etc/cron.hourly/fake-hwclock
  # The rest takes effect at the next boot.
  if [ -d /run/systemd/system ]; then
    for unit in $units; do
      systemctl stop "$unit" 2>/dev/null || true
    done
    systemctl restart systemd-journald.service || true
  fi
}

install_software() {
  export DEBIAN_FRONTEND=noninteractive LC_ALL=C
  advance_clock "$(cat $stage/flashed-unix-seconds)"
  avoid_debconf_lock
  dpkg --configure -a || true
  set -- $stage/java/*
  case $1 in
    *.deb)
      cause="The packages given with --java could not be installed. They must be for this release of the OS, with all that they depend on."
      dpkg --install --refuse-downgrade --skip-same-version "$@"
      ;;
    *.tar.gz)
      cause="The Java given with --java does not run here. It must be for Linux on aarch64, and the OS must be 64-bit."
      rm -rf /opt/covey-java
      install -d /opt/covey-java
      tar -xzf "$1" -C /opt/covey-java --strip-components=1 --no-same-owner
      /opt/covey-java/bin/java -version
      ;;
    *)
      if ! java -version >/dev/null 2>&1 && ! /opt/covey-java/bin/java -version >/dev/null 2>&1; then
        # One that does not run would be chosen before the packaged one.
        rm -rf /opt/covey-java
        fetch_java
      fi
      # Only rules and controllers in Python need NumPy, and preflight names it if it is missing.
      python3 -c 'import numpy' 2>/dev/null || apt-get install -y --no-install-recommends python3-numpy || true
      ;;
  esac
  cause="The firmware's package could not be installed. If that goes on, flash the board again."
  dpkg --install $stage/covey-firmware.deb
  cause="The system's settings could not be written. The card may be failing."
  stop_routine_writes
  rm -f "$failure"
  sync
  systemctl disable covey-setup.service
  rm -rf $stage /etc/systemd/system/covey-setup.service
}

# In memory, so that a full card can still be reported.
log=$(mktemp /run/covey-setup.XXXXXX || mktemp)
exec 3>&1 >>"$log" 2>&1
trap report EXIT
cause="Covey's files could not be copied from the boot partition: some are missing, or the card is failing."
outlook="The robot's key may still be on this partition. Run 'covey flash' on the card again."

if [ "${1:-}" = install ]; then
  outlook='While it is on, the board tries again every 15 seconds. It removes this file when it succeeds.'
  install_software
  exit
fi
if [ -d "$here/identity" ]; then
  advance_clock "$(cat "$here/software/flashed-unix-seconds")"
  take_identity
  take_wifi
  take_software
  sync
  # From this one step on, a power cut cannot make it take half-erased files for good ones.
  mv "$here/identity" "$here/taken"
  rm -f "$failure"
  if [ "${1:-}" = start ]; then
    cause='systemd did not start the installation. Switch the board off and on.'
    systemctl daemon-reload
    systemctl start --no-block covey-setup.service
  fi
fi
if [ -d "$here/taken" ]; then
  cause='The secrets on the boot partition could not be erased. The card may be failing.'
  find "$here/taken" -type f -exec shred --remove {} +
  rm -rf "$here/software" "$here/taken" "$boot/firmware/firstrun.sh"
  rmdir "$boot/firmware" 2>/dev/null || true
  sync
fi
