import { unescape } from 'node:querystring';
import type { Queue } from 'bullmq';
import { Redis, type RedisOptions } from 'ioredis';
import { InputError } from '../../core/errors.js';

const CONNECT_MS = 4000;
const RECONNECT_MS = 500;

/** A connection to the queue's server, which comes back by itself if it is lost. */
export interface Connection {
  readonly redis: Redis;
  /** The server's URL without user and password: the only form that may be shown. */
  readonly address: string;
}

export function queueFault(problem: string): InputError {
  return new InputError(problem, { key: '--queue' });
}

/** Fails within seconds if the server is not there or refuses us. */
export async function connect(url: string): Promise<Connection> {
  const { options, address } = parseUrl(url);
  let wasReady = false;
  const redis = new Redis({
    ...options,
    lazyConnect: true,
    // BullMQ's blocking commands must outlast a reconnection.
    maxRetriesPerRequest: null,
    retryStrategy: () => (wasReady ? RECONNECT_MS : null),
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error('no answer')), CONNECT_MS);
      redis.on('error', reject);
      redis.connect().then(() => redis.ping().then(resolve, reject), reject);
    });
  } catch (error) {
    redis.disconnect();
    throw queueFault(
      `Cannot use Redis at ${address}: ${reasonOf(error as NodeJS.ErrnoException)}.`,
    );
  } finally {
    clearTimeout(timer);
  }
  wasReady = true;
  return { redis, address };
}

/** The client names of the workers that are connected. Each ends with the worker's own name. */
export async function workersOf(queue: Pick<Queue, 'getWorkers'>, redis: Redis): Promise<string[]> {
  // A server may forbid listing its clients, and it lists those of all its databases.
  const clients = await queue.getWorkers().catch(() => []);
  return clients.filter(({ db }) => Number(db) === redis.options.db).map(({ rawname }) => rawname);
}

/** Never the server's own words, which may quote the command that held the password. */
function reasonOf({ message, code, name }: NodeJS.ErrnoException): string {
  if (/^(NOAUTH|WRONGPASS)/.test(message)) {
    return 'it wants a password, or another one. Put it in the URL or in JOCAD_QUEUE_PASSWORD';
  }
  if (name === 'ReplyError') return 'it refuses us. Check the user and the database number';
  return `${code ?? 'no answer'}. Check the address, and that the server is running`;
}

function parseUrl(text: string): { options: RedisOptions; address: string } {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isPlain = url?.hostname && /^(\/\d*)?$/.test(url.pathname) && !url.search && !url.hash;
  if (!url || !isPlain || !['redis:', 'rediss:'].includes(url.protocol)) {
    // The text may hold a password, so it is not quoted.
    throw queueFault(
      'This is not a Redis URL. Write it like redis://host:6379 or rediss://user:password@host:6379/0, ' +
        'with % escapes for / ? and # in the password.',
    );
  }
  return {
    address: `${url.protocol}//${url.host}${url.pathname}`,
    options: {
      host: url.hostname.replace(/^\[|\]$/g, ''),
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1)),
      username: unescape(url.username) || undefined,
      password: unescape(url.password) || process.env.JOCAD_QUEUE_PASSWORD,
      tls: url.protocol === 'rediss:' ? {} : undefined,
    },
  };
}
