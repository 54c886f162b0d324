#!/bin/sh
# Becomes a scratch machine: this one's files under an overlay in memory, with a real sshd, sudo, supervisor and account tools.
# Usage: boot.sh FOLDER PACKAGES PORT, as process 1 of new mount and process namespaces.
set -eu
[ $$ = 1 ]
folder=$1 packages=$2 port=$3 here=$(dirname "$0") root=$1/layers/root

mkdir -p "$folder/layers"
mount -t tmpfs none "$folder/layers"
mkdir "$folder/layers/upper" "$folder/layers/work" "$root"
mount -t overlay none -o "lowerdir=/,upperdir=$folder/layers/upper,workdir=$folder/layers/work" "$root"
mount --rbind /dev "$root/dev"
mount -t proc none "$root/proc"
tar -C "$packages" -c . | tar -C "$root" -x --keep-directory-symlink --no-overwrite-dir
install -m 755 "$here/systemctl" "$root/usr/local/bin/systemctl"
install -d "$root/etc/ssh" "$root/run/sshd" "$root/var/log/supervisor"
install -m 600 "$folder/host_key" "$root/etc/ssh/scratch_key"
install -m 644 "$folder/key.pub" "$root/etc/ssh/scratch_logins"

exec chroot "$root" sh -es "$port" <<'INSIDE'
PATH=/usr/sbin:/usr/bin:/sbin:/bin
chmod 4755 /usr/bin/sudo
chmod 440 /etc/sudoers
echo "127.0.0.1 $(hostname)" >>/etc/hosts
getent passwd sshd >/dev/null || useradd -r sshd
for login in deployer asker outsider; do useradd -m -s /bin/bash -p '*' $login; done
echo 'asker:sudo se$cret' | chpasswd
printf '%s\n' 'deployer ALL=(ALL) NOPASSWD: ALL' 'asker ALL=(ALL) ALL' >/etc/sudoers.d/logins
chmod 440 /etc/sudoers.d/logins
echo "Authorised use only" >/etc/banner
/usr/sbin/sshd -f /dev/null -o ListenAddress=127.0.0.1:"$1" -h /etc/ssh/scratch_key -o UsePAM=no -o MaxStartups=200 \
  -o 'AuthorizedKeysFile=/etc/ssh/scratch_logins .ssh/authorized_keys' -o PasswordAuthentication=no -o Banner=/etc/banner
supervisord -c /etc/supervisor/supervisord.conf </dev/null
echo ready
# Process 1 reaps the orphans.
while :; do sleep 3600 & wait; done
INSIDE
