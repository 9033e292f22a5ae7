import { Stage } from 'stagekit';
import { http } from 'stagekit/http';
import { serve } from 'stagekit/server';
import type { Service } from '../lib/store.js';
import { Item, openStage, serviceOf } from './stagekit.js';

/** Stagekit's server on loopback, over a SQLite file. */
export async function openServer(file: string): Promise<string> {
  return (await serve(await openStage(file), { port: 0 })).url;
}

/** A live client of that server. */
export async function openService(url: string): Promise<Service> {
  return serviceOf(await Stage.open({ Item }, { backRepo: http(url), live: true }));
}
