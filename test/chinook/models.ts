// Models of the Chinook music shop (github.com/lerocha/chinook-database, MIT).
import { model, t } from 'stagekit';

const text = (maxLength: number) => t.string({ maxLength });
const money = t.decimal({ scale: 2 });
const contact = {
  address: text(70).optional(),
  city: text(40).optional(),
  state: text(40).optional(),
  country: text(40).optional(),
  postalCode: text(10).optional(),
  phone: text(24).optional(),
  fax: text(24).optional(),
};

export class Artist extends model('Artist', {
  name: text(120).optional(),
  albums: t.inverse(() => Album, 'artist'),
}) {}

export class Album extends model('Album', {
  title: text(160),
  artist: t.ref(() => Artist),
  tracks: t.inverse(() => Track, 'album'),
}) {}

export class Genre extends model('Genre', { name: text(120).optional() }) {}

export class MediaType extends model('MediaType', { name: text(120).optional() }) {}

export class Track extends model('Track', {
  name: text(200),
  album: t.ref(() => Album).optional(),
  mediaType: t.ref(() => MediaType),
  genre: t.ref(() => Genre).optional(),
  composer: text(220).optional(),
  milliseconds: t.duration(),
  bytes: t.int().optional(),
  unitPrice: money,
  playlists: t.inverse(() => Playlist, 'tracks'),
}) {}

export class Playlist extends model('Playlist', {
  name: text(120).optional(),
  tracks: t.refs(() => Track),
}) {}

export class Employee extends model('Employee', {
  lastName: text(20),
  firstName: text(20),
  title: text(30).optional(),
  reportsTo: t.ref(() => Employee).optional(),
  birthDate: t.date().optional(),
  hireDate: t.date().optional(),
  ...contact,
  email: text(60).optional(),
}) {}

export class Customer extends model('Customer', {
  firstName: text(40),
  lastName: text(20),
  company: text(80).optional(),
  ...contact,
  email: text(60).unique(),
  supportRep: t.ref(() => Employee).optional(),
}) {}

export class Invoice extends model('Invoice', {
  customer: t.ref(() => Customer),
  invoiceDate: t.date(),
  billingAddress: text(70).optional(),
  billingCity: text(40).optional(),
  billingState: text(40).optional(),
  billingCountry: text(40).optional(),
  billingPostalCode: text(10).optional(),
  total: money,
  lines: t.inverse(() => InvoiceLine, 'invoice'),
}) {}

export class InvoiceLine extends model('InvoiceLine', {
  invoice: t.ref(() => Invoice, { onDelete: 'cascade' }),
  track: t.ref(() => Track),
  unitPrice: money,
  quantity: t.int({ min: 1 }),
}) {}
