/** Our names for columns, each with the synonyms that files use, the most specific first. */
export type Roles<Role extends string> = Readonly<Record<Role, readonly string[]>>;

function roles<Role extends string>(names: Record<Role, string>): Roles<Role> {
  const entries = Object.entries<string>(names).map(([role, list]) => [role, list.split(/\s+/)]);
  return Object.fromEntries(entries) as Roles<Role>;
}

const TIME = `timestamp time ts datetime unixtime unixtimestamp relativeunix epoch epochtime clocktime
  realtime eventtime arrivaltime accesstime gpstime optime timelocal timestep timesteptime simtime
  recordedat createdat t timeiso8601 msec`;
const START = 'start starttime starttimestamp begin begintime';
const CONTENT = `content contentid object objectid objid obj item itemid movieid movie videoid video
  fileid file key cachekey hashedpathquery hashedhostpathquery hashedhostandpath url uri requesturi
  requesturl path lbn lba photoid trackid songid pageid productid contentname filename`;
/** These give way to a column that is called id. */
const OTHER_CONTENT = `requestpath resource resourceid page song track article articleid asset assetid
  product media mediaid document docid objectkey objectname blockid`;
const SIZE = `size objectsize objsize contentsize filesize itemsize videosize bytes sizeinbytes
  responsesize returnsize valuesize contentlength bodybytessent bytessent requestsize`;
const USER = 'user userid uid client clientid ue ueid subscriber subscriberid device deviceid';
const CELL = `cell cellid basestation basestationid bs bsid site siteid ap apid accesspoint tower
  towerid enb enodeb edgenode`;
const POSITION = {
  latitude: 'latitude lat gpslatitude gpslat',
  longitude: 'longitude lon lng long lontitude longtitude gpslongitude gpslon',
  x: 'x posx xpos positionx xcoord vehiclex easting',
  y: 'y posy ypos positiony ycoord vehicley northing',
  position: 'position location coordinates latlon latlng point geometry',
};

export const REQUEST_ROLES = roles({
  time: `${TIME} ${START} requesttime arrival date`,
  date: 'date day',
  content: `${CONTENT} id ${OTHER_CONTENT}`,
  size: SIZE,
  user: `${USER} customerid clientip remoteaddr ip remoteip ipaddress`,
  cell: `${CELL} node nodeid`,
  count: 'opcount',
});

export const MOBILITY_ROLES = roles({
  start: `${START} connect connecttime`,
  end: 'end endtime endtimestamp stop stoptime disconnect disconnecttime',
  duration: 'duration',
  time: `${TIME} date`,
  date: 'date day',
  user: `${USER} taxiid taxi vehicleid vehicle cabid carid driverid busid personid person mac id node nodeid`,
  cell: `${CELL} node nodeid locationid`,
  ...POSITION,
  until: 'until',
  toX: 'tox',
  toY: 'toy',
  toLatitude: 'tolatitude',
  toLongitude: 'tolongitude',
  leaves: 'leaves',
});

export const SITE_ROLES = roles({
  radio: 'radio',
  mcc: 'mcc',
  net: 'net mnc',
  area: 'area lac tac',
  id: `id siteid site node nodeid ${CELL} cid stationid serverid`,
  label: 'label name sitename',
  ...POSITION,
  range: 'range radius coverage',
});

export const EDGE_ROLES = roles({
  source: 'source src from fromnode fromnodeid sourceid sourcenode srcnode node1 nodea u',
  target: `target dst dest destination to tonode tonodeid targetid targetnode dstnode
    destinationnode node2 nodeb v`,
  bandwidth: 'bandwidth capacity bw speed linkspeed',
  latency: 'latency delay',
  distance: 'distance dist length',
});

export const CONTENT_ROLES = roles({ id: `id ${CONTENT} name`, size: SIZE });

export const DEMAND_ROLES = roles({
  cell: `${CELL} node nodeid`,
  content: `${CONTENT} id ${OTHER_CONTENT}`,
  weight: 'weight demand count requests frequency popularity rate',
});

const KNOWN = new Set(
  [REQUEST_ROLES, MOBILITY_ROLES, SITE_ROLES, EDGE_ROLES, CONTENT_ROLES, DEMAND_ROLES].flatMap(
    (kind) => Object.values<readonly string[]>(kind).flat(),
  ),
);

/** How headers spell units, and how we do. */
const UNITS = new Map(
  Object.entries({
    ns: 'ns nanos nanoseconds',
    us: 'us μs usec micros microseconds',
    ms: 'ms msec millis milliseconds',
    s: 's sec secs seconds',
    min: 'min minutes',
    h: 'h hours',
    d: 'd days',
    B: 'b byte bytes',
    kB: 'kb',
    MB: 'mb',
    GB: 'gb',
    KiB: 'kib',
    MiB: 'mib',
    GiB: 'gib',
    bps: 'bps',
    kbps: 'kbps kbits',
    Mbps: 'mbps mbits',
    Gbps: 'gbps gbits',
    m: 'm metres meters',
    km: 'km kilometres kilometers',
    '': 'utc deg degrees',
  }).flatMap(([unit, spellings]) => spellings.split(' ').map((spelling) => [spelling, unit])),
);

/** A header without case, spaces and punctuation: `User ID` gives `userid`. */
export function plainName(name: string): string {
  // Unicode classes take milliseconds to compile, which most runs can do without.
  if (/^[ -~]*$/.test(name)) return name.toLowerCase().replace(/[^a-z\d]/g, '');
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Splits a header such as `Size (MB)`, `time_ms` or `timestampMs` into its plain name and unit. */
export function parseName(name: string): { readonly base: string; readonly unit?: string } {
  const short = name.slice(0, 100).trim();
  const bracketed = /^(.+?)[([（](.*)[)\]）]$/.exec(short);
  if (bracketed) {
    const [, base, unit] = bracketed;
    // In a rate, only the letter case tells bytes from bits.
    const known = /B(ps|\/s)$/.test(unit) ? undefined : UNITS.get(plainName(unit));
    return { base: plainName(base), unit: known ?? unit };
  }
  const suffixed = /^(.+)[_ /]([^_ /]+)$/.exec(short) ?? /^(.*?[a-z])([A-Z][A-Za-z]*)$/.exec(short);
  const unit = suffixed ? UNITS.get(plainName(suffixed[2])) : undefined;
  return { base: plainName(suffixed && unit !== undefined ? suffixed[1] : name), unit };
}

export function isKnownName(name: string): boolean {
  return KNOWN.has(plainName(name)) || KNOWN.has(parseName(name).base);
}
