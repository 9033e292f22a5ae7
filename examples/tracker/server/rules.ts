// Who may see and do what. Pages hold no rules: they are sent only what these allow.
import type { User as Caller, ServerOptions } from 'stagekit/server';
import type * as models from '../models.js';
import { User } from '../models.js';

/** Allows the users at the end of a path. */
const onlyFor = (path: string) => ({
  where: ({ user }: { user: Caller }) => ({ [path]: user.id }),
});
const teamMembers = onlyFor('team.members.*.id');
const issueReaders = onlyFor('issue.team.members.*.id');

export const rules: ServerOptions<typeof models> = {
  access: {
    sync: 'readable',
    models: {
      User: { read: 'auth', hidden: ['email', 'passwordHash'] },
      Team: {
        read: onlyFor('members.*.id'),
        write: 'owner',
        owner: 'owner',
        readOnly: ['lastNumber'],
      },
      Label: { read: teamMembers, write: teamMembers },
      Issue: { read: teamMembers, write: teamMembers, readOnly: ['number'] },
      Comment: {
        read: issueReaders,
        create: issueReaders,
        // Removing an issue takes everyone's comments along.
        delete: ({ user, oldValues, cause }) => Boolean(cause) || oldValues?.author === user?.id,
        readOnly: ['author'],
      },
    },
  },
  // An undone removal comes back with its number or author, which `??=` leaves alone.
  hooks: {
    Issue: {
      beforeCreate({ instance }) {
        instance.number ??= ++instance.team.lastNumber;
      },
      beforeUpdate({ instance, oldValues }) {
        if (instance.team.id !== oldValues?.team) instance.number = ++instance.team.lastNumber;
      },
    },
    Comment: {
      beforeCreate({ instance, user }) {
        instance.author ??= user && User.ref(user.id);
      },
    },
  },
};
