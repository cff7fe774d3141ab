import { isIP } from 'node:net';
import { unescape } from 'node:querystring';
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

export function queueError(problem: string): InputError {
  return new InputError(problem, { key: '--queue' });
}

/** Fails within seconds if the server is not there or refuses us. */
export async function connect(url: string): Promise<Connection> {
  const { options, address } = parseUrl(url);
  let wasReady = false;
  const redis = new Redis({
    ...options,
    lazyConnect: true,
    // Off until INFO is known to be allowed, or ioredis prints a complaint of its own.
    enableReadyCheck: false,
    // BullMQ's blocking commands must outlast a reconnection.
    maxRetriesPerRequest: null,
    retryStrategy: () => (wasReady ? RECONNECT_MS : null),
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error('no answer')), CONNECT_MS);
      redis.on('error', reject);
      redis.connect().then(() => redis.info('server').then(resolve, reject), reject);
    });
  } catch (error) {
    redis.disconnect();
    throw queueError(
      `Cannot use Redis at ${address}: ${reasonOf(error as NodeJS.ErrnoException)}.`,
    );
  } finally {
    clearTimeout(timer);
  }
  wasReady = true;
  redis.options.enableReadyCheck = true;
  return { redis, address };
}

/** Whether the server forbids or lacks a command, so that trying again is of no use. */
export function isRefusal({ message }: Error): boolean {
  return /NOPERM|CROSSSLOT|unknown (Redis )?command|can't run this command|Redis version/i.test(
    message,
  );
}

/** Never the server's own words, which may quote the command that held the password. */
function reasonOf(error: NodeJS.ErrnoException): string {
  const { message, code = 'no answer', name } = error;
  if (/^(NOAUTH|WRONGPASS)/.test(message)) {
    return 'it wants a password, or another one. Put it in the URL or in JOCAD_QUEUE_PASSWORD';
  }
  if (isRefusal(error) && /\binfo\b/i.test(message)) {
    return 'it forbids the command INFO, which the queue needs. Allow it for this user (+info)';
  }
  if (name === 'ReplyError') return 'it refuses us. Check the user and the database number';
  if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_UNTRUSTED/.test(code)) {
    return `its certificate is not trusted (${code}). Set NODE_EXTRA_CA_CERTS to the PEM file of its issuer`;
  }
  if (code.includes('CERT')) {
    return `its certificate is not valid (${code}). Check its dates, and that it names this host`;
  }
  return `${code}. Check the address, whether it needs TLS (rediss://), and that the server is running`;
}

function parseUrl(text: string): { options: RedisOptions; address: string } {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isPlain = url?.hostname && /^(\/\d*)?$/.test(url.pathname) && !url.search && !url.hash;
  if (!url || !isPlain || !['redis:', 'rediss:'].includes(url.protocol)) {
    // The text may hold a password, so it is not quoted.
    throw queueError(
      'This is not a Redis URL. Write it like redis://host:6379 or rediss://user:password@host:6379/0, ' +
        'with % escapes for / ? and # in the password.',
    );
  }
  const host = url.hostname.replace(/^\[|\]$/g, '');
  // Hosted servers route by Server Name Indication, which Node sends only when asked to.
  const tls = isIP(host) ? {} : { servername: host };
  return {
    address: `${url.protocol}//${url.host}${url.pathname}`,
    options: {
      host,
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1)),
      username: unescape(url.username) || undefined,
      password: unescape(url.password) || process.env.JOCAD_QUEUE_PASSWORD,
      tls: url.protocol === 'rediss:' ? tls : undefined,
    },
  };
}
