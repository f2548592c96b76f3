#!/bin/sh
# Makes this machine a Covey robot: sudo sh install.sh. It can be run again.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
uses_ros=no

if [ "$(id -u)" -ne 0 ]; then
  echo "This installs a service, so run it as: sudo sh $0" >&2
  exit 2
fi
if [ ! -f "$here/identity/robot.key" ] && [ ! -f /etc/covey/robot.key ]; then
  echo "The robot's key is missing. Copy the whole folder that 'covey package' made." >&2
  exit 2
fi

has_java() {
  for java in /opt/covey-java/bin/java java; do
    if $java -version 2>&1 | grep -Eq 'version "(1[7-9]|[2-9][0-9])'; then
      return 0
    fi
  done
  return 1
}

has_dds() {
  [ $uses_ros = no ] || ls /usr/lib/*-linux-gnu/libddsc.so.0* >/dev/null 2>&1
}

export DEBIAN_FRONTEND=noninteractive
if ! has_java || ! has_dds; then
  apt-get update
  # Ubuntu 22.04's default Java is too old, and Debian 13 has no Java 17.
  has_java || apt-get install -y --no-install-recommends openjdk-17-jre-headless ||
    apt-get install -y --no-install-recommends default-jre-headless
  # Each release has its own name for Cyclone's library.
  has_dds || apt-get install -y --no-install-recommends "$(apt-cache pkgnames libddsc0 | sort | head -n 1)"
fi

# Only rules and controllers in Python need NumPy, and preflight names it if it is missing.
python3 -c 'import numpy' 2>/dev/null || { apt-get update && apt-get install -y --no-install-recommends python3-numpy; } ||
  echo "NumPy could not be installed. For rules in Python, run: sudo apt install python3-numpy" >&2

if [ -f "$here/identity/robot.key" ]; then
  install -d /etc/covey
  for file in robot.yaml fleet.yaml authority.crt signing.pub robot.crt; do
    install -m 644 "$here/identity/$file" /etc/covey/
  done
  install -m 600 "$here/identity/robot.key" /etc/covey/
fi
dpkg --install "$here/covey-firmware.deb"
shred --remove "$here/identity/robot.key" 2>/dev/null || true
echo "Covey is installed, and starts at every boot. To follow it: journalctl -fu covey"
