<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<informatieobject>
		<identificatie>
			<identificatieKenmerk>Z-2017-0033</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>Raadsvergadering van 16 maart 2017</naam>
		<aggregatieniveau>
			<begripLabel>Dossier</begripLabel>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Aggregatieniveaus MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</aggregatieniveau>
		<trefwoord>fietsbrug</trefwoord>
		<trefwoord>Havenkwartier</trefwoord>
		<dekkingInTijd>
			<dekkingInTijdType>
				<begripLabel>Vergaderdatum</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippen gemeente Zuiderwaard</verwijzingNaam>
				</begripBegrippenlijst>
			</dekkingInTijdType>
			<dekkingInTijdBegindatum>2017-03-16</dekkingInTijdBegindatum>
		</dekkingInTijd>
		<event>
			<eventType>
				<begripLabel>Creatie</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2017-02-27</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Griffie</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<event>
			<eventType>
				<begripLabel>Bevriezing</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2017-04-20</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Griffie</verwijzingNaam>
			</eventVerantwoordelijkeActor>
			<eventResultaat>Dossier gesloten na vaststelling van de besluitenlijst.</eventResultaat>
		</event>
		<event>
			<eventType>
				<begripLabel>Overbrenging</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2024-01-15</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Streekarchief Zuiderwaard</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<waardering>
			<begripLabel>Blijvend te bewaren</begripLabel>
			<begripCode>B</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Waarderingen MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</waardering>
		<informatiecategorie>
			<begripLabel>Agenda, verslag, opnames en besluitenlijst van bestuurlijke besluitvorming</begripLabel>
			<begripCode>19.1.6</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>Selectielijst gemeenten en intergemeentelijke organen 2020</verwijzingNaam>
			</begripBegrippenlijst>
		</informatiecategorie>
		<isOnderdeelVan>
			<verwijzingNaam>Vergaderingen van de gemeenteraad</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>S-1</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isOnderdeelVan>
		<bevatOnderdeel>
			<verwijzingNaam>Besluitenlijst van de raad van 16 maart 2017</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>D-2017-0412</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</bevatOnderdeel>
		<bevatOnderdeel>
			<verwijzingNaam>Grondexploitatie Havenkwartier (geheime bijlage)</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>D-2017-0398</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</bevatOnderdeel>
		<archiefvormer>
			<verwijzingNaam>Gemeenteraad van Zuiderwaard</verwijzingNaam>
		</archiefvormer>
		<beperkingGebruik>
			<beperkingGebruikType>
				<begripLabel>Geen beperking</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Beperkingen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</beperkingGebruikType>
		</beperkingGebruik>
	</informatieobject>
</MDTO>
