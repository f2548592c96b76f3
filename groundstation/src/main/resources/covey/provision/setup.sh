#!/bin/sh
# Makes this board a Covey robot. With no argument it takes its files off the boot partition, which needs no network.
# With 'install' it installs Java and the firmware, and systemd repeats that until it succeeds. Both can be run again.
set -eu
PATH=/usr/sbin:/usr/bin:/sbin:/bin
here=$(dirname "$0")
stage=/var/lib/covey-setup

take_identity() {
  install -d /etc/covey
  for file in robot.yaml fleet.yaml authority.crt signing.pub robot.crt; do
    install -m 644 "$here/identity/$file" /etc/covey/
  done
  install -m 600 "$here/identity/robot.key" /etc/covey/
  if [ "$(cat /etc/hostname 2>/dev/null)" = raspberrypi ]; then
    cp "$here/identity/hostname" /etc/hostname
    [ ! -f /etc/hosts ] || sed -i "s/raspberrypi/$(cat /etc/hostname)/" /etc/hosts
  fi
}

take_wifi() {
  install -d /etc/NetworkManager/conf.d
  printf '[connection]\nwifi.powersave=2\n' >/etc/NetworkManager/conf.d/covey-powersave.conf
  if [ -f "$here/identity/wifi.nmconnection" ]; then
    install -D -m 600 "$here/identity/wifi.nmconnection" /etc/NetworkManager/system-connections/covey.nmconnection
    # The radio is blocked until it has a country. Which of these unblocks it depends on the release.
    country=$(sed -n 's/.*ieee80211_regdom=\([A-Z]*\).*/\1/p' "$here/../cmdline.txt")
    raspi-config nonint do_wifi_country "$country" || true
    rfkill unblock wifi || true
    nmcli connection reload || true
  fi 2>/dev/null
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
  install -D -m 644 $stage/covey-setup.service /etc/systemd/system/covey-setup.service
  systemctl enable covey-setup.service
}

install_software() {
  export DEBIAN_FRONTEND=noninteractive
  dpkg --configure -a || true
  set -- $stage/java/*
  case $1 in
    *.deb) dpkg --install --refuse-downgrade --skip-same-version "$@" ;;
    *.tar.gz)
      rm -rf /opt/covey-java
      install -d /opt/covey-java
      tar -xzf "$1" -C /opt/covey-java --strip-components=1 --no-same-owner
      ;;
    *)
      if ! command -v java >/dev/null && [ ! -x /opt/covey-java/bin/java ]; then
        apt-get update
        apt-get install -y --no-install-recommends default-jre-headless
      fi
      ;;
  esac
  dpkg --install $stage/covey-firmware.deb
  sync
  systemctl disable covey-setup.service
  rm -rf $stage /etc/systemd/system/covey-setup.service
}

if [ "${1:-}" = install ]; then
  install_software
  exit
fi
if [ -d "$here/identity" ]; then
  take_identity
  take_wifi
  take_software
  sync
  # From this one step on, a power cut cannot make it take half-erased files for good ones.
  mv "$here/identity" "$here/taken"
  if [ "${1:-}" = start ]; then
    systemctl daemon-reload
    systemctl start --no-block covey-setup.service
  fi
fi
if [ -d "$here/taken" ]; then
  find "$here/taken" -type f -exec shred --remove {} +
  rm -rf "$here/software" "$here/taken"
  sync
fi
