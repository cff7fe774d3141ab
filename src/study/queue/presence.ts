/* Which workers are alive, by heartbeats: managed servers often forbid CLIENT LIST. */
import type { Redis } from 'ioredis';
import { keyOf } from './job.js';

const HEARTBEAT_MS = 1000;
const EXPIRY_MS = 10_000;
const NAMES = keyOf('workers');

/** Keeps `name` among the live workers until this thread ends. */
export async function announce(
  redis: Redis,
  name: string,
  onError: (error: Error) => void,
): Promise<void> {
  const beat = (): Promise<unknown> =>
    Promise.all([
      redis.set(keyOf('worker', name), 1, 'PX', EXPIRY_MS),
      redis.sadd(NAMES, name),
      redis.pexpire(NAMES, EXPIRY_MS),
    ]).catch(onError);
  await beat();
  setInterval(() => redis.status === 'ready' && void beat(), HEARTBEAT_MS).unref();
}

export async function liveWorkers(redis: Redis): Promise<string[]> {
  const names = await redis.smembers(NAMES);
  if (names.length === 0) return [];
  const beats = await redis.mget(names.map((name) => keyOf('worker', name)));
  const dead = names.filter((_, at) => beats[at] === null);
  if (dead.length > 0) await redis.srem(NAMES, dead);
  return names.filter((_, at) => beats[at] !== null);
}
